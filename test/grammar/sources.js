// Random valid sources, as lists of tokens, with awkward text wherever text may stand.
import fc from "fast-check";

const raw = String.raw;
const pick = (...choices) => fc.constantFrom(...choices);
const words = (text) => text.split(" ");
const flat = (arbitrary) => arbitrary.map((parts) => [parts].flat(Infinity));
const sequence = (...parts) =>
  flat(fc.tuple(...parts.map((part) => (typeof part === "string" ? pick(words(part)) : part))));
const maybe = (...parts) => fc.oneof(pick([]), sequence(...parts));
const several = (part, most) => flat(fc.array(part, { maxLength: most }));
const listOf = (part, separator) => sequence(part, several(sequence(separator, part), 2));

const PIECES = [..."ab1 .-'#%&é😀", "\\\\", raw`\"`, raw`\$`, raw`\t`, "$ ", "$text", "${text}"];
const stringOf = (...extra) =>
  fc
    .array(pick(...PIECES, ...extra), { minLength: 1, maxLength: 5 })
    .map((pieces) => `"${pieces.join("").replace(/\$text(?=\w)/g, "$text ")}"`);

const text = fc.oneof(stringOf(), pick("$text", raw`'a\b$c"'`));
const name = stringOf(..."*?},", "[a-c]", "[!x]", "[]!^-]", "[*]", "[[]", "[{]", "{x,y.c}");
const path = stringOf(..."*?/", "/**/", "**", "./", "{x,y/z}", "[a-c]");
const template = stringOf(
  ...[
    "{path}",
    "{size:>9}",
    "{size:human}",
    "{modified:%F %T}",
    "{{",
    "}}",
    "{}",
    "{ }",
    raw`\n`,
    raw`\${x}`,
    "\n",
  ],
);
const destination = stringOf("{parent}/", "{stem}", "{}", "{{", "/", "~/");
const command = fc
  .array(pick("-x", "{}", "a{name}", "'b c'", raw`\"$text\"`, "''", raw`\\;`, "'{{}}'", "'$'{ext}"))
  .map((parts) => `"tool ${parts.join(" ")}"`);
const regex = fc
  .array(pick(...words(raw`a \. \/ . \d+ [^a-c\]] [\w-] (b|c)? (?:de){2,3} \b \S* é 😀+ \t ^ $`)), {
    minLength: 1,
    maxLength: 4,
  })
  .chain((parts) => pick(`/${parts.join("")}/`, `/${parts.join("")}/i`));
const number = pick(["0"], ["7"], ["1024"], ["$n"], words("$n + 1"), words("$n - 2"));
const operator = pick(...words("< <= = != >= >"));
const date = pick(
  ...["2024-01-31", "2024/1/5 14:00", "2024-01-31T14:00:30Z", "2024-01-31T01:02-03:30", "$day"],
  ...["today", "Yesterday", "tomorrow", words("3 days before today")],
);
const stamp = pick("modified", "accessed", "CHANGED", "created");

const test = fc.oneof(
  sequence(maybe("name"), name, maybe("ignoring case")),
  sequence(pick([], "path", "wholepath", "target"), path, maybe("ignoring case")),
  sequence(pick("name", "path"), pick("$glob")),
  sequence(pick("name", "path", "wholepath"), "matches", regex),
  sequence(pick("type", words("leads to")), pick("file", "directory", "pipe")),
  sequence(pick("hidden", "Empty", "broken", "readable", "true", "false", "mine", "size")),
  sequence("size", operator, number, pick([], "kb", "MiB", "blocks", "G")),
  sequence(pick("depth", "hardlinks", "inode"), operator, number),
  sequence(stamp, "within", number, pick("second", "minutes", "weeks")),
  sequence(stamp, "more than", number, "days ago"),
  sequence(stamp, pick("since", "before"), date),
  sequence(maybe(stamp), pick("newer", "older"), "than", text),
  sequence("same as", text),
  sequence(pick("owner", "group"), fc.oneof(text, pick("0", "unknown"))),
  sequence("mode", pick("=", "has", words("has any")), pick("644", '"u+s,o=r"', "$bits")),
  sequence("contains", fc.oneof(regex, sequence(text, maybe("ignoring case")))),
  sequence("succeeds", command),
  sequence("exists", destination),
  sequence(name, "ignoring normalization", maybe("ignoring case")),
);

const action = fc.oneof(
  sequence(pick("print", "PRINT0"), maybe(template), maybe("to", text)),
  sequence("write", template),
  sequence("print lines", fc.oneof(text, regex)),
  sequence(pick("list", "count", "delete", words("delete recursively"), "stop")),
  sequence("run", command, maybe("from parent"), maybe("confirm"), maybe("ignoring failure")),
  sequence("run shell", pick('"wc < {path} | tee $text"', raw`'echo "${"$"}{1:-{name}}"'`)),
  sequence(
    "replace",
    fc.oneof(text, pick(raw`/(a+)\./`)),
    "with",
    stringOf(raw`\\1`),
    maybe("including binary"),
  ),
  sequence("total size", maybe("human")),
  sequence("copy to", destination),
);

const { condition, step } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    { arbitrary: test, weight: 4 },
    sequence("not", tie("operand")),
    sequence("(", tie("condition"), ")"),
  ),
  condition: sequence(tie("operand"), several(sequence(pick("and", "OR"), tie("operand")), 2)),
  block: sequence("{", several(tie("step"), 2), "}"),
  when: sequence("when", tie("condition"), tie("block")),
  step: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: action, weight: 3 },
    sequence(tie("when"), maybe("else", fc.oneof(tie("block"), tie("when")))),
  ),
}));

const start = fc.oneof(
  text,
  pick(...words('. src/ ~ ~/x -n 10MB 2024-01-31 Files "in" copy / a@b+c')),
);
const search = sequence(
  listOf(pick("files", "Directories", "links", "entries"), ","),
  maybe("in", listOf(start, ",")),
  maybe("skip", listOf(condition, ",")),
  maybe("where", condition),
  maybe(
    pick(
      ...[
        "follow nothing",
        "one filesystem",
        "children first",
        "from locate",
        "from git",
        "from git tracked",
      ].map(words),
    ),
  ),
  maybe(
    "sorted",
    maybe("by", pick("size", "name")),
    maybe("descending"),
    maybe("except first", pick("2", "$n")),
    maybe("limit", pick("3", "$n")),
  ),
  several(step, 2),
  fc.oneof(
    maybe("run", pick('"wc {paths}"'), maybe("in parallel", maybe("4"))),
    maybe("move to", destination),
    maybe("rename", pick("/^(a+)/", "/(.*)/i"), "to", stringOf(raw`\\1`)),
  ),
);

const DEFINITIONS = 'let mine = "*.c" let size = hidden or mine';
const HEADER = "query q ( $text , $n = 3 , $glob , $day = today , $bits ) {";

export const tokenLists = sequence(
  DEFINITIONS,
  fc.oneof(search, sequence(HEADER, search, "}", maybe(search))),
);

export const sources = tokenLists.map((tokens) => tokens.join(" "));

/** The same, with line breaks, blank lines and numbered comments between the tokens. */
export const untidySources = fc
  .tuple(
    tokenLists,
    fc.infiniteStream(
      pick(..." ".repeat(12), "\n", "\n\n\n", "\t", " #\n", "\n#\n", "\n\n#\n\n#\r\n"),
    ),
  )
  .map(([tokens, gaps]) => {
    let serial = 0;
    const gap = () => gaps.next().value.replaceAll("#", () => `# note ${serial++} "`);
    return gap() + tokens.map((token) => token + gap()).join("");
  });

/** Quick by default; FINDC_RUNS asks for more, and FINDC_SEED for others. */
export const runs = (count) => ({
  numRuns: Number(process.env.FINDC_RUNS ?? count),
  seed: Number(process.env.FINDC_SEED ?? 1),
});
