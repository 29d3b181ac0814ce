import { userInfo } from "node:os";
import fc from "fast-check";
import { favor, pick, quote, several, sometimes, text, weighted } from "./choices.js";
import { globTests, phrases, regexes, subtrees } from "./patterns.js";
import { UNLISTED_ID } from "./trees.js";

const operator = pick(">", "<", "<=", ">=", "=", "!=");
const size = pick(
  "0",
  "4",
  "1",
  "8 B",
  "512",
  "1 kB",
  "1 KiB",
  "1k",
  "0.5 KiB",
  "1 MiB",
  "$n",
  "$n KiB",
);
const age = pick(
  "1 day",
  "2 days",
  "1 week",
  "1 hour",
  "2 hours",
  "45 minutes",
  "1000 seconds",
  "$n days",
  "$n hours",
);
const date = pick(
  ...["2021-03-04", "2021-03-04 05:06", "2021-03-04T05:06:07Z", "2021-03-04T07:06:07+02:00"],
  ...[
    "2021-03-04 00:06:07",
    "2037-01-02",
    "today",
    "yesterday",
    "tomorrow",
    "3 days before today",
    "$date",
  ],
);
const type = weighted(
  [8, pick("file", "directory", "link")],
  [1, pick("pipe", "socket", "block", "character")],
);
const reference = pick('"ref"', '"to-ref"', '"src/b.h"', '"-d/a.c"', '"~/ref"', "$file");
const mode = pick("644", "755", "600", "111", "022", "4000", '"u+x"', '"go+r"', '"o+w"', "$mode");
const { uid, gid, username } = userInfo();

const timeTest = (stamp) =>
  weighted(
    [2, text`${stamp} within ${age}`],
    [2, text`${stamp} more than ${age} ago`],
    [3, text`${stamp} ${pick("since", "before")} ${date}`],
    [2, text`${stamp} ${pick("newer", "older")} than ${reference}`],
  );

const ownerTest = weighted(
  [2, text`owner ${pick(quote(username), uid, UNLISTED_ID, "unknown", "$user")}`],
  [1, text`group ${pick(gid, 1, UNLISTED_ID, "unknown")}`],
);

const neighbour = pick(
  ...[
    "{parent}/a.c",
    "{path}/a.c",
    "{parent}/{stem}.h",
    "{path}",
    "{name}",
    "src/{name}",
    "{path}/",
  ],
  ...[
    "{target}",
    "{ext}",
    "{relative}",
    "ref",
    "~/{name}",
    "§dir/{name}",
    "{parent}/*",
    "-d/{name}",
  ],
).map(quote);

const effectTest = text`succeeds ${pick("test -d {}", "test -f {path}", "printf '(%s)\n' {}", "printf '(%s)\n' x{name}", "false").map(quote)}`;

/**
 * `changes`: the search alters the tree, so no test may look at another entry, whose fate would
 * depend on the order of the walk; a reference file counts as it was at the start. `effects`: `succeeds` may appear. `names`: the `let` names in scope.
 */
function tests({ changes, effects, names }) {
  const still = changes ? 0 : 1;
  return weighted(
    [30, globTests],
    [8, text`type ${type}`],
    [8, text`depth ${operator} ${pick(1, 2, 0, 3, "$n")}`],
    [7, text`size ${operator} ${size}`],
    [6, pick("hidden", "empty")],
    [7, text`${pick("name", "path", "wholepath")} matches ${regexes}`],
    [8, timeTest("modified")],
    [4, text`mode ${pick("has", "has any", "=")} ${mode}`],
    [3, ownerTest],
    [4, text`contains ${phrases}${sometimes(20, " ignoring case")}`],
    [3, text`contains ${regexes}`],
    [2, pick("true", "false")],
    [3 * still, timeTest(pick("accessed", "changed"))],
    [2 * still, pick("readable", "writable", "executable")],
    [3 * still, weighted([1, "broken"], [1, text`leads to ${type}`])],
    [
      2 * still,
      weighted([3, text`hardlinks ${operator} ${pick(1, 2)}`], [1, text`inode ${operator} 1`]),
    ],
    [favor("exists", 4) * still, text`exists ${neighbour}`],
    [changes ? 4 : 2, text`same as ${reference}`],
    [effects && 4 * still, effectTest],
    [names.length > 0 && 25, pick("true", ...names, ...names, ...names)],
  );
}

export function conditions(context) {
  const test = tests(context);
  const literal = weighted([12, test], [7, text`not ${test}`], [1, text`not ${subtrees}`]);
  const join = (operand) =>
    weighted([3, several(operand, 2, 3, " or ")], [2, several(operand, 2, 2, " and ")]);
  const group = (operand) =>
    weighted([3, literal], [1, text`${sometimes(30, "not ")}(${join(operand)})`]);
  // The same test twice gives the optimizer repeats and contradictions to find.
  const echo = fc
    .tuple(test, literal, pick("and", "or"), pick("and", "or", "and not", "or not"))
    .map(([twice, other, outer, inner]) => `${twice} ${outer} (${other} ${inner} ${twice})`);
  return weighted([10, literal], [8, join(group(group(literal)))], [1, echo]);
}

/** Conditions that leave most of the tree in. */
export const skipConditions = (context) =>
  weighted(
    [
      5,
      pick(
        '"lib"',
        "hidden",
        '"src/lib"',
        '"tmp/"',
        '"*.h"',
        '"a*"',
        '"src"',
        "depth > 2",
        '"[[]x]"',
      ),
    ],
    [3, tests(context)],
    [1, subtrees],
    [1, conditions(context)],
  );
