import { escapeForBackticks, optionNamed } from "../../reader/index.ts";
import type { FindNode, PlacedFind, Primary } from "../../reader/index.ts";
import { type Edit, insert, replace } from "../text/edits.ts";
import {
  argumentOf,
  chainOf,
  depthLimit,
  firstOperand,
  hasOpaqueParts,
  isNamed,
  isOption,
  NAME_TESTS,
  neighbours,
  parenthesize,
  primariesOf,
  printsImplicitly,
  removesRecursively,
  staysOnOneLevel,
  ungrouped,
} from "./expression.ts";
import { ignoresErrors } from "./effects.ts";
import type { Problem } from "../problem.ts";

const prunes = (node: FindNode) => primariesOf(node).some(({ name }) => name === "-prune");

const operandsOf = (node: FindNode) =>
  chainOf(ungrouped(node)).filter((operand) => !isOption(operand));

export function* prunePrints(find: PlacedFind): Iterable<Problem> {
  if (!find.expression || !printsImplicitly(find)) return;
  const [whole, ...others] = operandsOf(find.expression).map(ungrouped);
  if (whole?.kind !== "or" || others.length > 0) return;
  // A test after -prune, such as -false, is the way to keep the directory out of the output.
  const prune = whole.operands
    // Pruning every directory limits the depth, and those directories are among the results.
    .filter((side) => !operandsOf(side).every((node) => isNamed(node, "-type", "-prune")))
    .map((side) => operandsOf(side).at(-1))
    .find((last) => isNamed(last, "-prune"));
  const wanted = whole.operands.slice(whole.operands.findLastIndex(prunes) + 1);
  const [first, last] = [wanted[0], wanted.at(-1)];
  if (!prune || !first || !last) return;
  yield {
    rule: "prune-prints",
    span: prune.span,
    message: "with no action written, find also prints the directories that -prune skips",
    edits: [
      ...(first === last ? [] : parenthesize(find, firstOperand(first), last)),
      insert(last.span.end, " -print"),
    ],
  };
}

const depthFirst = (find: PlacedFind) =>
  find.primaries.find((primary) => isOption(primary) && isNamed(primary, "-depth", "-d"))?.word ??
  optionNamed(find.options, "-d")?.word;

const typesAround = (find: PlacedFind, node: FindNode) =>
  neighbours(find, node).before.flatMap((test) =>
    isNamed(test, "-type") ? [argumentOf(test)] : [],
  );

function removalInPlaceOf(find: PlacedFind, deletion: Primary): Edit {
  const command = typesAround(find, deletion).includes("d") ? "rmdir" : "rm -f";
  return replace(deletion.span, escapeForBackticks(`-exec ${command} -- {} +`, find.backticks));
}

export function* pruneIgnored(find: PlacedFind): Iterable<Problem> {
  const deletions = find.primaries.filter(({ name }) => name === "-delete");
  const depth = depthFirst(find);
  const isOnlySpare = (prune: Primary) =>
    deletions.length === 0 &&
    neighbours(find, prune).after.some(
      (next) => next.kind === "primary" && removesRecursively(next.exec?.command),
    );
  const prune = find.primaries.find((node) => node.name === "-prune" && !isOnlySpare(node));
  if (!prune || (!depth && deletions.length === 0)) return;
  const keepsOthers = !neighbours(find, prune).after.some((next) => isNamed(next, "-delete"));
  yield {
    rule: "prune-ignored",
    span: prune.span,
    message: depth
      ? `${depth.source} visits a directory after its contents, too late for -prune to skip them`
      : "-delete turns -prune off: GNU find refuses, and the others delete inside the directories to be skipped",
    edits:
      keepsOthers && !depth ? deletions.map((node) => removalInPlaceOf(find, node)) : undefined,
  };
}

function mayBeDirectory(tests: readonly FindNode[]): boolean {
  const letters = (node: FindNode) => (isNamed(node, "-type") ? argumentOf(node) : undefined);
  const sidesOf = (node: FindNode) => (node.kind === "or" ? node.operands : [node]);
  const rulesOut = (test: FindNode): boolean =>
    test.kind === "not"
      ? letters(test.operand) === "d"
      : sidesOf(ungrouped(test)).every((side) =>
          chainOf(side).some((node) => letters(node)?.includes("d") === false),
        );
  return !tests.some(rulesOut);
}

/** Whether a match is likely to lie inside another, as it is when names are not asked about. */
const mayNest = (tests: readonly FindNode[]) =>
  !tests.flatMap(primariesOf).some(({ name }) => NAME_TESTS.includes(name));

export function* rmWithoutPrune(find: PlacedFind): Iterable<Problem> {
  const { primaries, xargs } = find;
  const deletesToo = primaries.some(({ name }) => name === "-delete");
  if (hasOpaqueParts(find) || depthFirst(find) || deletesToo || staysOnOneLevel(find)) return;

  if (ignoresErrors(find)) return;

  const feedsRm = removesRecursively(xargs?.command);
  const removals = primaries.filter((node) =>
    node.exec ? removesRecursively(node.exec.command) : feedsRm && /^-print0?$/.test(node.name),
  );
  for (const removal of removals) {
    const { before, after } = neighbours(find, removal);
    const command = removal.exec?.command ?? xargs?.command;
    const isBatched = removal.exec?.batched ?? true;
    // In a batch, rm runs after find has been inside, and -f lets it pass over what is gone.
    const forces = command?.words.some(({ value }) => /^-(?:\w*f|-force)/.test(value ?? ""));
    if (isBatched && (forces || !mayNest(before))) continue;
    if ([...before, ...after].some(prunes) || !mayBeDirectory(before)) continue;
    yield {
      rule: "rm-without-prune",
      span: removal.exec ? removal.span : (xargs ?? removal).span,
      message: isBatched
        ? "rm -r fails on a match that it has already removed with the directory around it"
        : "find fails when it tries to enter a directory that rm -r removed",
      // A name that is sought down to a depth most likely lies at it, and find stops there.
      isSlight: !mayNest(before) && depthLimit(find, "-maxdepth") !== undefined,
      edits: [insert(removal.span.start, "-prune ")],
    };
  }
}
