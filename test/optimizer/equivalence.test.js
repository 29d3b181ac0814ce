// The reference evaluator on a search and on its optimised form. The tests are few, so that they
// often repeat, imply and contradict one another.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseProgram } from "../../grammar/index.ts";
import { optimize, OPTIONAL_PASSES } from "../../src/optimizer/index.ts";
import { pick, several, sometimes, text, weighted } from "../properties/generators/choices.js";
import { evaluate } from "../properties/reference/index.js";
import { buildTree, DAY } from "../support/tree.js";

const cwd = buildTree({
  b: { size: 2, age: 1.5 * DAY },
  "a/b/a/b/c": { size: 1 },
  "a/b/c": { size: 3, age: 2.5 * DAY },
  "a/c": { directory: true },
  "a/a": { link: "b/a" },
  "A2/b": "x",
  "c/a/b": { link: "nowhere" },
  "c/b/a": "",
});

const operator = pick("<", "<=", "=", "!=", ">=", ">");
const leaf = weighted(
  [4, text`${pick("depth", "depth", "size")} ${operator} ${pick(0, 1, 2, 3)}`],
  [3, text`${pick("type", "type", "leads to")} ${pick("file", "directory", "link")}`],
  [2, pick('"a"', '"b"', '"[bc]"', '"a/"', 'path "b"', 'target "*"', '"A" ignoring case')],
  [3, pick('"a/**"', '"a/b/**"', '"**/b/**"', '"*/b/**"', '"{b,c}/**"', '"A/**" ignoring case')],
  [2, pick('"a/*"', '"a/b/**/c"', '"*/b/?"', '"a/b/a/b/*"', '"**/**"')],
  [1, text`modified within ${pick(1, 2)} days`],
  [2, pick("empty", "broken", 'contains "x"', "true", "false")],
  [
    1,
    pick("succeeds \"printf '1%s|' {}\"", "succeeds \"printf '2%s|' {}\"", 'succeeds "test -f {}"'),
  ],
);
const maybeNot = (operand) => text`${sometimes(40, "not ")}${operand}`;
const join = (operand) =>
  weighted([1, several(operand, 1, 3, " and ")], [1, several(operand, 1, 3, " or ")]);
const nest = (operand) => join(maybeNot(weighted([3, leaf], [1, text`(${operand})`])));
const condition = nest(nest(join(maybeNot(leaf))));

const sources = text`${pick("entries", "files", "directories", "files, links")}${sometimes(20, " in a, b")}${sometimes(30, text` skip ${join(leaf)}`)} where ${condition}${sometimes(10, pick(" follow links", " children first"))}${sometimes(30, text` when ${condition} { print0 } else { ${pick("print", "count")} }`)}`;

test("an optimised search does what the original does", () => {
  const used = new Set();
  const run = (search) => evaluate(search, { cwd }).stdout;
  const property = fc.property(sources, (source) => {
    const written = parseProgram(source).program.queries[0].search;
    const { search, steps } = optimize(written);
    for (const { pass } of steps) used.add(pass);
    assert.is(run(search), run(written));
  });
  const [seed, numRuns] = [process.env.FINDC_SEED ?? 1, process.env.FINDC_RUNS ?? 500].map(Number);
  fc.assert(property, { seed, numRuns });
  if (numRuns < 500) return;
  const unused = OPTIONAL_PASSES.filter(({ name }) => !used.has(name));
  assert.equal(unused, [], "every pass was put to the test");
});

test.run();
