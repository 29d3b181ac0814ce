import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  bind,
  completionsAt,
  formatSource,
  parse,
  parseProgram,
  printProgram,
  renderDiagnostics,
  tokenize,
  VOCABULARY,
} from "../../grammar/index.ts";
import { plain } from "./ir.js";
import { runs, sources, tokenLists, untidySources } from "./sources.js";

const FRAGMENTS = [
  ...VOCABULARY.map(({ word }) => word),
  ...`( ) { } , = < ! $x \${ " ' "a" "{ /a/ / # \n 1 1.5 2024-01-31 - + * [ \\ “ \0 \ufffc ;`.split(
    " ",
  ),
];

const damaged = fc
  .tuple(
    tokenLists,
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.subarray(["", ""]), fc.constantFrom(...FRAGMENTS)), {
      maxLength: 4,
    }),
  )
  .map(([tokens, edits]) => {
    const edited = [...tokens];
    for (const [at, removed, repeats, fragment] of edits)
      edited.splice(at % (edited.length + 1), removed, ...repeats.map(() => fragment));
    return edited.join(" ");
  });

const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.array(fc.constantFrom(...FRAGMENTS, " ", " ")).map((parts) => `files where ${parts.join("")}`),
  fc.array(fc.constantFrom(...FRAGMENTS)).map((parts) => parts.join(" ")),
  damaged,
  damaged,
);

test("any text gives a program or an error, with spans inside the text", () => {
  const property = fc.property(anyText, (source) => {
    const { program, diagnostics } = parse(source);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    assert.is(program === undefined, errors.length > 0);
    assert.ok(errors.length <= 10);
    for (const { start, end } of diagnostics.flatMap(({ span, fix }) => [span, fix?.span ?? span]))
      assert.ok(
        [start, end].every(Number.isInteger) && 0 <= start && start <= end && end <= source.length,
      );
    assert.not.match(renderDiagnostics(diagnostics, source), /[^\n\P{Cc}]/u);
  });
  fc.assert(property, runs(500));
});

test("any text can be highlighted and completed", () => {
  const property = fc.property(anyText, fc.nat(), (source, position) => {
    let end = 0;
    for (const piece of tokenize(source)) {
      assert.match(source.slice(end, piece.start), /^[\s\u200b\u2060]*$/);
      assert.ok(end <= piece.start && piece.start < piece.end);
      end = piece.end;
    }
    const offset = position % (source.length + 1);
    for (const { span } of completionsAt(source, offset)) assert.is(span.end, offset);
  });
  fc.assert(property, runs(150));
});

test("formatting keeps the meaning and every comment, and is idempotent", () => {
  const notes = (text) => text.match(/# note \d+ "/g);
  const property = fc.property(untidySources, fc.constantFrom(20, 80), (source, printWidth) => {
    const { program } = parse(source);
    fc.pre(program !== undefined);
    const formatted = formatSource(source, { printWidth });
    assert.equal(plain(parseProgram(formatted).program), plain(program));
    assert.equal(notes(formatted), notes(source));
    assert.fixture(formatSource(formatted, { printWidth }), formatted);
  });
  fc.assert(property, runs(80));
});

/** Each test's text stands for an unknown truth value; equal conditions agree on all of them. */
function truthOf(node, answer) {
  const truth = (inner) => truthOf(inner, answer);
  if (node.kind === "reference") return truth(node.definition.condition);
  if (node.kind === "constant") return node.value;
  if (node.kind === "not") return !truth(node.operand);
  if (node.kind === "and") return node.operands.every(truth);
  if (node.kind === "or") return node.operands.some(truth);
  if (node.kind === "glob") return node.globs.some((glob) => answer({ ...node, globs: [glob] }));
  return answer(node);
}

const sortedKeys = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;

/** The search, with each condition replaced by its truth in a number of made-up worlds. */
function behaviourOf(search) {
  const hash = (text, seed) =>
    [...text].reduce((sum, c) => Math.imul(sum ^ c.codePointAt(0), 16777619), seed);
  const worlds = (condition) =>
    Array.from({ length: 24 }, (_, seed) =>
      truthOf(condition, (leaf) => hash(JSON.stringify(leaf, sortedKeys), seed) < 0),
    ).join();
  const step = (one) =>
    one.kind === "when"
      ? [worlds(one.condition), one.then.map(step), one.otherwise.map(step)]
      : one;
  const { skip, where, steps, ...clauses } = plain(search);
  return { ...clauses, skip: worlds(skip), where: worlds(where), steps: steps.map(step) };
}

function assertPrintsFaithfully(program) {
  const printed = printProgram(program);
  const again = parseProgram(printed).program;
  const behaviours = ({ queries }) => queries.map(({ search }) => behaviourOf(search));
  assert.equal(behaviours(again), behaviours(program), printed);
  assert.fixture(formatSource(printed), printed);
}

test("printed IR parses to the same meaning", () => {
  const property = fc.property(sources, (source) => {
    const { program } = parse(source);
    fc.pre(program !== undefined);
    assertPrintsFaithfully(program);
  });
  fc.assert(property, runs(80));
});

test("bound values stay data when the IR is printed", () => {
  const value = fc.string({ unit: fc.constantFrom(..."a1 *?[]{},!^-$\\'\"#;"), minLength: 1 });
  const source = `files in $v where "a$v" or path "*/$v" or target "$v" or contains $v
    print "{size}$v" run "echo $v {name}$v{ext}" replace /(a)/ with "$v\\1$v" replace $v with $v`;
  const [query] = parseProgram(source).program.queries;
  const property = fc.property(value, (v) =>
    assertPrintsFaithfully({ definitions: [], queries: [bind(query, { v })] }),
  );
  fc.assert(property, runs(80));
});

test.run();
