import { escapeForBackticks, optionNamed } from "../invocations.ts";
import type { FindNode, Invocation, Primary } from "../invocations.ts";
import { type Edit, insert, replace } from "../text/edits.ts";
import { argumentOf, chainOf, firstOperand, hasOpaqueParts, isNamed } from "./expression.ts";
import { isOption, NAME_TESTS, neighbours, parenthesize, primariesOf } from "./expression.ts";
import { printsImplicitly, removesRecursively, ungrouped } from "./expression.ts";
import type { Problem } from "./trap.ts";

const prunes = (node: FindNode) => primariesOf(node).some(({ name }) => name === "-prune");

const operandsOf = (node: FindNode) =>
  chainOf(ungrouped(node)).filter((operand) => !isOption(operand));

export function* prunePrints(find: Invocation): Iterable<Problem> {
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

const depthFirst = (find: Invocation) =>
  find.primaries.find((primary) => isOption(primary) && isNamed(primary, "-depth", "-d"))?.word ??
  optionNamed(find.options, "-d")?.word;

const typesAround = (find: Invocation, node: FindNode) =>
  neighbours(find, node).before.flatMap((test) =>
    isNamed(test, "-type") ? [argumentOf(test)] : [],
  );

function removalInPlaceOf(find: Invocation, deletion: Primary): Edit {
  const command = typesAround(find, deletion).includes("d") ? "rmdir" : "rm -f";
  return replace(deletion.span, escapeForBackticks(`-exec ${command} -- {} +`, find.backticks));
}

export function* pruneIgnored(find: Invocation): Iterable<Problem> {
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

/** find descends below none of the entries that it acts on. */
function staysOnOneLevel(find: Invocation): boolean {
  const limit = (name: string) => find.primaries.findLast((node) => node.name === name)?.args[0];
  const [min, max] = [limit("-mindepth"), limit("-maxdepth")];
  return max !== undefined && (max.source === min?.source || !(Number(max.value) > 1));
}

function mayBeDirectory(tests: readonly FindNode[], isBatched: boolean): boolean {
  const letters = (node: FindNode) => (isNamed(node, "-type") ? argumentOf(node) : undefined);
  const sidesOf = (node: FindNode) => (node.kind === "or" ? node.operands : [node]);
  const rulesOut = (test: FindNode): boolean =>
    test.kind === "not"
      ? letters(test.operand) === "d"
      : sidesOf(ungrouped(test)).every((side) =>
          chainOf(side).some((node) => letters(node)?.includes("d") === false),
        );
  if (tests.some(rulesOut)) return false;
  // A late rm -rf of what is nearly always a file does no harm.
  const primaries = tests.flatMap(primariesOf);
  const names = primaries.filter(({ name }) => NAME_TESTS.includes(name));
  const areFileNames =
    names.length > 0 && names.every((n) => /.\.[\w[\]]+$|~$/.test(argumentOf(n) ?? ""));
  return !(isBatched && areFileNames) || primaries.some((test) => letters(test) === "d");
}

export function* rmWithoutPrune(find: Invocation): Iterable<Problem> {
  const { expression, primaries, xargs } = find;
  const deletesToo = primaries.some(({ name }) => name === "-delete");
  if (hasOpaqueParts(find) || depthFirst(find) || deletesToo || staysOnOneLevel(find)) return;

  const feedsRm = removesRecursively(xargs?.command);
  const removals = primaries.filter((node) =>
    node.exec ? removesRecursively(node.exec.command) : feedsRm && /^-print0?$/.test(node.name),
  );
  const late = "find still searches each directory that rm -r is about to remove";
  for (const removal of removals) {
    const { before, after } = neighbours(find, removal);
    const isBatched = removal.exec?.batched ?? true;
    if ([...before, ...after].some(prunes) || !mayBeDirectory(before, isBatched)) continue;
    yield {
      rule: "rm-without-prune",
      span: removal.exec ? removal.span : (xargs ?? removal).span,
      message: isBatched
        ? late
        : "find fails when it tries to enter a directory that rm -r removed",
      edits: [insert(removal.span.start, "-prune ")],
    };
  }
  if (!xargs || !feedsRm || !expression || !printsImplicitly(find) || prunes(expression)) return;
  if (!mayBeDirectory(chainOf(expression), true)) return;
  const edits = expression.kind === "or" ? undefined : [insert(expression.span.end, " -prune")];
  yield { rule: "rm-without-prune", span: xargs.span, message: late, edits };
}
