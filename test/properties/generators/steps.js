import { favor, pick, quote, several, sometimes, text, weighted } from "./choices.js";
import { phrases, regexes } from "./patterns.js";

const NAME_FIELDS = ["path", "name", "stem", "ext", "parent", "relative", "start", "depth"];
const STAT_FIELDS = [
  "type",
  "size",
  "mode",
  "permissions",
  "owner",
  "group",
  "uid",
  "gid",
  "target",
];
const TIME_FIELDS = ["modified", "modified:%s", "modified:%F", "modified:%a %b %d %y, %H.%M%%"];
/** These differ each time that the tree is built, or as soon as it changes. */
const FLEETING_FIELDS = ["inode", "hardlinks", "blocks", "changed", "accessed", "accessed:%Y%m%d"];
const PADDED_FIELDS = ["size:>6", "name:<9", "depth:>3"];

const braced = (...names) => pick(...names).map((name) => `{${name}}`);

const fields = ({ changes }) =>
  weighted(
    [6, braced(...NAME_FIELDS)],
    [!changes && 4, braced(...STAT_FIELDS)],
    [!changes && favor("human", 1), "{size:human}"],
    [!changes && 1, braced(...TIME_FIELDS)],
    [!changes && 1, braced(...FLEETING_FIELDS, ...PADDED_FIELDS)],
  );

const filler = pick(
  " ",
  "\t",
  ":",
  "%s",
  "%",
  "\\",
  "\\c",
  "'",
  '"',
  "$",
  "-n",
  "{{}}",
  "é",
  "§text",
);
const template = (context) => several(weighted([2, fields(context)], [1, filler]), 1, 4, "");

export const printSteps = (context) =>
  weighted(
    [3, pick("print", "print0")],
    [5, text`${pick("print", "print", "print0")} ${template(context).map(quote)}`],
    [1, text`write ${text`${template(context)}|`.map(quote)}`],
  );

const PRINTF = "printf '<%s>\n'";

function entryCommands(context) {
  const word = weighted(
    [3, pick("{}", "{path}")],
    [2, pick("x{}y", "{path}.bak", "{} {}", "'a b' {}", "§text {}", "';' {}", "{} +")],
    [3, text`${sometimes(30, "-")}${fields(context)}`],
  );
  const scriptWord = weighted(
    [2, "{path}"],
    [2, fields(context)],
    [1, pick("x{name}y", '"{name} z"', "'{name}'", "§text")],
  );
  return weighted(
    [5, text`run ${text`${PRINTF} ${word}`.map(quote)}`],
    [
      2,
      text`run shell ${text`${sometimes(context.changes ? 0 : 30, "test -e {path} && ")}${PRINTF} ${scriptWord}`.map(quote)}`,
    ],
    [!context.changes && 3, text`run ${pick('"test -f {}"', '"test -e {}"', '"false"', '"true"')}`],
  );
}

const runSteps = (context) =>
  text`${entryCommands(context)}${sometimes(15, " from parent")}${sometimes(4, " confirm")}${sometimes(25, " ignoring failure")}`;

/** Steps that nothing may follow. */
export const deferredSteps = (context) =>
  text`${weighted(
    [
      4,
      text`run ${sometimes(30, "shell ")}${quote(`${PRINTF} {paths}`)}${sometimes(20, " in parallel")}`,
    ],
    [1, 'run "false {paths}"'],
    [2, text`${entryCommands(context)} in parallel${pick("", " 2")}`],
  )}${sometimes(10, " from parent")}${sometimes(20, " ignoring failure")}`;

export const lineSteps = text`print lines ${weighted([1, phrases], [1, regexes])}`;

const replacement = pick(
  "X",
  "",
  "&",
  "a/b",
  "\\",
  "foo foo",
  "$1",
  "two\nlines",
  "é",
  "§text",
).map(quote);

const edits = weighted(
  [3, text`replace ${phrases} with ${replacement}`],
  [
    2,
    text`replace ${pick("/o+/", "/^foo/", "/\\d+$/", "/[a-c]/i", "/\\s/", "/^/", "/f.o/", "/\\bfoo\\b/")} with ${replacement}`,
  ],
  [
    1,
    text`replace ${pick("/(\\w+) (\\w+)/", "/(\\d)\\.(\\d+)/", "/(f)(o)?/")} with ${pick("'\\2 \\1'", "'[\\1&]'")}`,
  ],
);

export const replaceSteps = text`${edits}${sometimes(favor("binary", 15, 40), " including binary")}`;

const destination = weighted(
  [4, pick("moved/", "moved/{relative}", "{parent}/{stem}.bak", "{path}.old", "tmp/", "../shelf/")],
  [2, pick("{ext}/", "by/{depth}/{name}", "~/new/deep/", "§dir/", "-new/", "to-lib/", "a b/§ext/")],
  [1, pick("{path}", "{parent}/", "ref", "ref/x/", "{path}/in/", "{relative}", "{parent}/a.c")],
).map(quote);

export const moveSteps = text`move to ${destination}`;
export const copySteps = text`copy to ${weighted([6, destination], [1, '"years/{modified:%Y}/{path}"'])}`;

export const renameSteps = weighted(
  [
    3,
    text`rename ${pick("/\\.c$/", "/^/", "/$/", "/a/", "/[a-c]/i", "/\\s/", "/^.*/", "/\\W+/")} to ${pick("X", ".txt", "", "-", "&", "\\", "a b", "b", "é", "two\nlines", "a/b", "§text").map(quote)}`,
  ],
  [
    1,
    text`rename ${pick("/^([a-z]+)\\.([a-z])$/", "/^(.)(.)/")} to ${pick("'\\2.\\1'", "'[\\0]\\1'")}`,
  ],
);

export const summarySteps = weighted(
  [2, "count"],
  [favor("total", 2), text`total size${sometimes(favor("human", 40, 90), " human")}`],
);

/** `step`, alone or behind a `when`. */
export function guarded(condition, step, otherStep) {
  const otherwise = weighted(
    [3, ""],
    [3, text` else { ${otherStep} }`],
    [
      1,
      text` else when ${condition} { ${otherStep} }${sometimes(50, text` else { ${otherStep} }`)}`,
    ],
  );
  return weighted(
    [6, step],
    [2, text`when ${condition} { ${step} }${otherwise}`],
    [1, text`when ${condition} { ${otherStep} } else { ${step} }`],
  );
}

/** Steps that change nothing and can stand anywhere. */
export const plainSteps = (context) =>
  weighted(
    [6, printSteps(context)],
    [3, runSteps(context)],
    [!context.changes && favor("lines", 1), lineSteps],
  );
