import { userInfo } from "node:os";
import fc from "fast-check";
import { favor, pick, several, sometimes, text, weighted } from "./choices.js";
import { conditions, skipConditions } from "./conditions.js";
import { which } from "../../support/programs.js";
import { globTests } from "./patterns.js";
import {
  copySteps,
  deferredSteps,
  guarded,
  lineSteps,
  moveSteps,
  plainSteps,
  printSteps,
  renameSteps,
  replaceSteps,
  summarySteps,
} from "./steps.js";

/** A value for each parameter that a query may use. */
const values = fc.record({
  dir: pick("src", "a b", "[x]", "-d", "src/lib"),
  start: pick("src", "a b", "[x]", "-d", "src/", "to-lib", ".", "("),
  file: pick("ref", "to-ref", "a b/x", "-d/a.c"),
  glob: pick("*.c", "*", "a?*", "[a-c]*", "[!a]*", "*\\*", "-*", "* *", "{a,b}*"),
  ext: pick("c", "h", "*", "[c]", "tar.gz", "\\"),
  text: pick("foo", "-n", "$HOME *", "it's", "a.b", "%s\\n", "{}", "a/b &", "c\\d"),
  n: pick("1", "2", "0", "7", "08"),
  mode: pick("644", "111", "0755", "4"),
  date: pick("2021-03-04", "2021-03-04 00:06:07", "2021-03-04T05:06:07Z", "yesterday"),
  user: pick(userInfo().username, String(userInfo().uid)),
});

const kinds = weighted(
  [4, "files"],
  [5, "entries"],
  [2, "directories"],
  [2, pick("files, links", "files, directories", "links", "links, directories")],
);

const start = weighted(
  [6, pick("src", ".", '"[x]"', '"a b"', '"-d"', "src/", "./src", "src/lib", "$start")],
  [
    3,
    pick(
      "to-lib",
      "to-lib/",
      "to-ref",
      "ref",
      "../tree",
      "src/..",
      "./",
      "~/src",
      '"("',
      '"src//"',
    ),
  ],
);

const starts = ({ changes }) =>
  weighted(
    [10, ""],
    [5, text` in ${start}`],
    [2, pick(' in src, "[x]"', ' in "-d", "a b", src/', " in ref, tmp in src")],
    [!changes && 2, text` in ${several(start, 2, 3, ", ")}`],
    [1, pick(" in missing, src", " in src, missing")],
  );

const dropping = sometimes(favor("except", 20, 90), text` except first ${pick(1, 3, 0, "$n")}`);
const sorting = text` sorted${pick("", " by path", " by name", " by size", " by modified")}${sometimes(30, " descending")}${dropping}`;
const limit = text` limit ${pick(2, 1, 5, "$n")}`;

const fileKinds = pick("files", "files", "files, links", "links");

function clauses(context, wanted = kinds) {
  const skip = skipConditions({ ...context, effects: false });
  const follow = context.changes
    ? " follow nothing"
    : pick(" follow links", " follow links", " follow nothing");
  const picking = text`${starts(context)}${sometimes(25, text` skip ${several(skip, 1, 2, ", ")}`)}${sometimes(85, text` where ${conditions(context)}`)}${sometimes(5, text` where ${conditions(context)}`)}`;
  const walking = text`${sometimes(context.changes ? 5 : favor("follow", 15, 80), follow)}${sometimes(3, " one filesystem")}`;
  const listed = wanted.map((kind) => (kind === "directories" ? "entries" : kind));
  return weighted(
    [19, text`${wanted}${picking}${walking}`],
    [
      which("git") && favor("git", 1, 60),
      text`${listed}${picking} from git${sometimes(40, " tracked")}`,
    ],
  );
}

function searches(names) {
  const reading = { changes: false, effects: true, names };
  // Where the choice of entries is free, no test may leave a trace.
  const choosing = { ...reading, effects: false };
  const changing = { changes: true, effects: false, names };
  const maybe = (context, step) => guarded(conditions(context), step, plainSteps(context));
  const steps = (context) => several(maybe(context, plainSteps(context)), 1, 2, " ");
  const before = (context) => sometimes(30, text`${steps(context)} `);
  const order = weighted(
    [16, ""],
    [2, " children first"],
    [favor("sorted", favor("except", 3)), sorting],
    [favor("sorted", favor("except", 2)), text`${sorting}${limit}`],
  );
  const byName = text` sorted${pick("", " by name")} descending${dropping}${sometimes(50, limit)}`;
  const after = sometimes(20, text` ${printSteps(changing)}`);
  const toFile = text`${weighted([3, printSteps(reading)], [1, lineSteps])} to "../out.txt"`;
  const change = (step) => text`${before(changing)}${maybe(changing, step)}`;
  // These steps may be taken after the walk, when only a name is sure to be as it was.
  const placing = (wanted, step) =>
    text`${clauses(changing, wanted)}${sometimes(50, byName)} ${sometimes(20, "print ")}${guarded(globTests, step, "print0")}`;
  const ranked = sometimes(favor("except", 10, 80), byName);

  return weighted(
    [30, text`${clauses(reading)}${order}${sometimes(20, " print0")}`],
    [22, text`${clauses(reading)}${order} ${steps(reading)}`],
    [
      7,
      text`${clauses(reading)}${order} ${before(reading)}${maybe(reading, deferredSteps(reading))}`,
    ],
    [
      favor("total", 6),
      text`${clauses(reading)}${order} ${before(reading)}${maybe(reading, summarySteps)}`,
    ],
    [3, text`${clauses(reading)}${order} ${before(reading)}${maybe(reading, toFile)}`],
    [1, text`${clauses(choosing)} list`],
    [
      4,
      text`${clauses(reading)} ${before(reading)}${maybe(reading, "prune")}${sometimes(70, " print")}`,
    ],
    [
      1,
      text`${clauses(choosing)}${sorting}${sometimes(30, limit)} ${maybe(choosing, "prune")} print`,
    ],
    [3, text`${clauses(choosing)}${limit} ${weighted([4, printSteps(choosing)], [1, "count"])}`],
    [2, text`${clauses(choosing)} ${printSteps(choosing)} stop`],
    [
      1,
      text`${clauses(choosing)}${sorting} ${steps(choosing)} when ${conditions(choosing)} { stop }`,
    ],
    [favor("delete", 8), text`${clauses(changing)}${ranked} ${change("delete")}${after}`],
    [
      favor("delete", 6),
      text`${clauses(changing)}${sometimes(15, weighted([1, " children first"], [2, byName]))} ${change("delete recursively")}${after}`,
    ],
    [favor("replace", 5), text`${clauses(changing)}${ranked} ${change(replaceSteps)}${after}`],
    [favor("move", 4), placing(kinds, moveSteps)],
    [favor("copy", 3), text`${placing(fileKinds, copySteps)}${after}`],
    [favor("rename", 3), placing(kinds, renameSteps)],
    [
      1,
      text`${clauses(changing)} where type file and depth > 0 run "rm -f -- ${pick("{}", "{paths}")}"`,
    ],
    [
      1,
      text`files ${pick("where", "where not", "skip")} ${pick('newer than "missing"', "created since 2001-01-01", "hidden")} ${sometimes(50, "where false")}`,
    ],
  );
}

const definition = (names) => conditions({ changes: true, effects: false, names });

const sources = weighted(
  [9, searches([]).map((search) => ({ lets: "", search }))],
  [
    1,
    fc.record({
      lets: text`let one = ${definition([])}\nlet two = ${definition(["one"])}\n`,
      search: searches(["one", "two"]),
    }),
  ],
);

/**
 * A query's text and the values of its parameters. `bound` says whether they are given when it is
 * compiled or when it runs; `named` makes it a function in a library; `shell` is to run it.
 */
export const queries = fc
  .record({
    sources,
    values,
    bound: fc.boolean(),
    named: weighted([5, false], [1, true]),
    confirms: fc.boolean(),
    utf8: fc.boolean(),
    shell: pick("dash", "bash", "zsh"),
  })
  .map(({ sources: { lets, search }, values, named, ...rest }) => {
    const usedLets = /\b(one|two)\b(?! filesystem|\\n)/.test(search) ? lets : "";
    const used = Object.entries(values).filter(([name]) =>
      new RegExp(`(?<!\\\\)\\$\\{?${name}\\b`).test((usedLets + search).replaceAll("\\\\", "")),
    );
    const declared = used.map(([name]) => `$${name}`).join(", ");
    const source = usedLets + (named ? `query probe(${declared}) { ${search} }` : search);
    return { source, values: Object.fromEntries(used), named, ...rest };
  });
