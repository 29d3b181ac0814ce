import { ancestorsOf, nodesOf } from "../../reader/index.ts";
import type { FindNode, PlacedFind } from "../../reader/index.ts";
import { type Edit, insert, replace, slice } from "../text/edits.ts";
import {
  argumentOf,
  chainOf,
  isAction,
  isNamed,
  isOption,
  isTest,
  mayAct,
  NAME_TESTS,
  neighbours,
  parenthesize,
  primariesOf,
  printsImplicitly,
  shown,
  ungrouped,
} from "./expression.ts";
import { changesFiles } from "./effects.ts";
import type { Problem } from "../problem.ts";

/** One side of a `-o`: its leading tests, and all from its first action on. */
interface Side {
  readonly tests: readonly FindNode[];
  readonly effects: readonly FindNode[];
}

const SHELLCHECK_ONE_SIDED = 2146;

const TOPICS = [
  /name$|path$|regex$/,
  /type$/,
  /time$|min$|newer/,
  /^-(?:size|empty)$/,
  /user$|group$|^-[ug]id$|^-perm$|able$/,
];

/** What a test asks about, so that `-name` and `-ipath` count as alike. */
function topicOf(node: FindNode | undefined): string {
  const name = (node && primariesOf(node)[0]?.name) ?? "";
  return TOPICS.find((topic) => topic.test(name))?.source ?? name;
}

function sideOf(node: FindNode): Side | undefined {
  const operands = chainOf(node).filter((operand) => !isOption(operand));
  const count = operands.findIndex((operand) => !isTest(operand));
  if (count < 0) return { tests: operands, effects: [] };
  const [tests, effects] = [operands.slice(0, count), operands.slice(count)];
  return effects.slice(0, 1).every(isAction) ? { tests, effects } : undefined;
}

/** Each stretch of sides that have no action, with the side that ends it by having one. */
function stretchesOf(operands: readonly FindNode[]): Side[][] {
  const stretches: Side[][] = [[]];
  for (const side of operands.map(sideOf)) {
    const hasTests = side !== undefined && side.tests.length > 0;
    if (hasTests) stretches.at(-1)?.push(side);
    if (!hasTests || side.effects.length > 0) stretches.push([]);
  }
  return stretches;
}

const isExtension = (node: FindNode | undefined) =>
  isNamed(node, "-name", "-iname") && /^\*\.[\w[\]]+$/.test(argumentOf(node) ?? "");

/**
 * The tests at the start of the first side and the end of the last that ask about something
 * else than the alternatives do, as `-type f` in `-type f -name a -o -name b`.
 */
function sharedTests(sides: readonly Side[]): Record<"leading" | "trailing", readonly FindNode[]> {
  const [first = [], last = []] = [sides[0]?.tests, sides.at(-1)?.tests];
  const [leading, trailing] = [first.slice(0, -1), last.slice(1)];
  const middle = sides.slice(1, -1).flatMap((side) => side.tests);
  const alternatives = [...first.slice(-1), ...middle, ...last.slice(0, 1)];
  const topic = topicOf(alternatives[0]);
  const isOther = (node: FindNode) => node.kind === "not" || topicOf(node) !== topic;
  const isShared =
    alternatives.every((node) => node.kind !== "not" && topicOf(node) === topic) &&
    [...leading, ...trailing].every(isOther) &&
    !leading.some((node) => trailing.map(topicOf).includes(topicOf(node)));

  // In `-type d -name __pycache__ -o -name '*.pyc'`, only the first is meant to be a directory.
  const isOwn = (extra: readonly FindNode[], pattern: FindNode | undefined) =>
    extra.some((node) => isNamed(node, "-type") && argumentOf(node) === "d") &&
    !isExtension(pattern) &&
    alternatives.some(isExtension);
  return {
    leading: isShared && !isOwn(leading, first.at(-1)) ? leading : [],
    trailing: isShared && !isOwn(trailing, last[0]) ? trailing : [],
  };
}

function groupAlternatives(find: PlacedFind, sides: readonly Side[]): Edit[] {
  const { leading, trailing } = sharedTests(sides);
  const first = sides[0]?.tests[leading.length];
  const last = sides.at(-1)?.tests.at(-1 - trailing.length);
  return first && last ? parenthesize(find, first, last) : [];
}

/** `-name . -o …` and `-name '*.keep' -o -type f -delete` use `-o` to leave entries out. */
function leavesOut(find: PlacedFind, bare: readonly Side[], acting: Side): boolean {
  const tests = bare.flatMap((side) => side.tests);
  const starts = [".", ...find.starts.map((start) => start.source)];
  const isStart = (node: FindNode) =>
    isNamed(node, "-name", "-path") && starts.includes(node.args[0]?.source ?? "");
  const isAnyFile = (node: FindNode) => isNamed(node, "-type") && argumentOf(node) === "f";
  const asksType = tests.flatMap(primariesOf).some((test) => test.name === "-type");
  return (
    tests.every(isStart) ||
    bare.every((side) => side.tests.every((test) => test.kind === "not")) ||
    (acting.tests.every(isAnyFile) && !asksType)
  );
}

/** Whether an action waits on the node's answer. */
function decidesAction(find: PlacedFind, node: FindNode): boolean {
  return (
    neighbours(find, node).after.some(mayAct) ||
    ancestorsOf(find.expression, node).some((outer) => outer.kind === "not")
  );
}

function* actionOnLastSide(find: PlacedFind, sides: readonly Side[]): Iterable<Problem> {
  const [bare, acting] = [sides.slice(0, -1), sides.at(-1)];
  const action = acting?.effects[0];
  if (!acting || !action || bare.length === 0 || leavesOut(find, bare, acting)) return;
  const missed = shown(find, ...bare.flatMap((side) => side.tests));
  const topics = new Set(acting.tests.map(topicOf));
  // With unlike sides, the first may be meant to protect files, which grouping would expose.
  const areAlike = bare.every((side) => side.tests.some((test) => topics.has(topicOf(test))));
  yield {
    rule: "one-sided-action",
    shellcheck: SHELLCHECK_ONE_SIDED,
    span: action.span,
    message: `${shown(find, action)} applies only to ${shown(find, ...acting.tests)}, so nothing is done for ${missed}`,
    edits: areAlike ? groupAlternatives(find, sides) : undefined,
  };
}

/** `-name a -print -o -name b`, where nothing is left to do for b. */
function* actionOnEarlierSide(find: PlacedFind, operands: readonly FindNode[]): Iterable<Problem> {
  const index = operands.findLastIndex(mayAct);
  const [operand, final] = [operands[index], operands.at(-1)];
  const idle = operands.slice(index + 1);
  if (!operand || !final || idle.length === 0 || !idle.every(isTest)) return;
  const side = sideOf(operand);
  const [first, lastTest, action] = [side?.tests[0], side?.tests.at(-1), side?.effects[0]];
  if (!first || !lastTest || !action) return;
  const tail = { start: lastTest.span.end, end: operand.span.end };
  const moved = [
    ...parenthesize(find, first, final),
    replace(tail, ""),
    insert(final.span.end, slice(find.script, tail)),
  ];
  yield {
    rule: "one-sided-action",
    shellcheck: SHELLCHECK_ONE_SIDED,
    span: action.span,
    message: `${shown(find, action)} applies only to what comes before it, so nothing is done for ${shown(find, ...idle)}`,
    edits: primariesOf(operand).some(({ name }) => name === "-prune") ? undefined : moved,
  };
}

/** `-type f` adds nothing to `-name '*.c'`, since a directory is seldom named so. */
function isSpare(shared: readonly FindNode[], sides: readonly Side[]): boolean {
  const isType = (node: FindNode) => isNamed(node, "-type");
  const isForFiles = shared.every((node) => isNamed(node, "-type") && argumentOf(node) === "f");
  const tellsType = (node: FindNode) =>
    isNamed(node, "-name", "-iname") &&
    (isForFiles ? /^(?:\*\.)?[\w.-]+$/ : /^[\w.-]+$/).test(argumentOf(node) ?? "");
  const unlimited = sides.filter(({ tests }) => !tests.some(isType));
  return shared.every(isType) && unlimited.every(({ tests }) => tests.some(tellsType));
}

function* testOnOneSide(find: PlacedFind, sides: readonly Side[]): Iterable<Problem> {
  if (sides.length < 2) return;
  const { leading, trailing } = sharedTests(sides);
  const [test] = [...leading, ...trailing];
  if (!test) return;
  // In `-name Makefile -o -name '*.mk' ! -name 'x*'`, only the pattern has anything to leave out.
  const isException = (node: FindNode) =>
    node.kind === "not" && isNamed(node.operand, ...NAME_TESTS);
  const isSpelledOut = ({ tests }: Side) =>
    tests.some((node) => isNamed(node, ...NAME_TESTS) && /^[\w.-]+$/.test(argumentOf(node) ?? ""));
  if (leading.length === 0 && trailing.every(isException) && sides.slice(0, -1).every(isSpelledOut))
    return;
  const [tests, place] = leading.length > 0 ? [leading, "first"] : [trailing, "last"];
  yield {
    rule: "one-sided-test",
    span: test.span,
    message: `${shown(find, ...tests)} applies only to the ${place} side of -o`,
    isSlight: isSpare([...leading, ...trailing], sides) && !changesFiles(find),
    edits: groupAlternatives(find, sides),
  };
}

/** `-o` binds more loosely than the `-a` that is implied between a test and what follows it. */
export function* oneSided(find: PlacedFind): Iterable<Problem> {
  for (const node of nodesOf(find.expression)) {
    if (node.kind !== "or") continue;
    const actsInside = !printsImplicitly(find) && !decidesAction(find, node);
    for (const sides of stretchesOf(node.operands)) {
      const actions = actsInside ? [...actionOnLastSide(find, sides)] : [];
      yield* actions;
      // Whoever wrote parentheses around the sides has thought about precedence.
      if (actions.length === 0 && node === find.expression) yield* testOnOneSide(find, sides);
    }
    const isWhole = find.expression && ungrouped(find.expression) === node;
    if (actsInside && isWhole) yield* actionOnEarlierSide(find, node.operands);
  }
}
