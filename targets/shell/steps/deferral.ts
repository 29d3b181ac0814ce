import {
  actionsOf,
  allSteps,
  conditionsOf,
  type Expression,
  operandsOf,
  type Search,
  someExpression,
} from "../../../grammar/ir/index.ts";
import { quote } from "../syntax/words.ts";
import { Refusal } from "../unit.ts";
import { pathWord } from "../values.ts";
import type { Walk } from "../walk.ts";
import {
  changesFiles,
  everyMove,
  isStop,
  isWriter,
  type Move,
  needsMetadata,
  runsNow,
} from "./moves.ts";

const countsLinks = (node: Expression): boolean =>
  node.kind === "compare" && node.measure === "hardlinks";

/** It looks at the entry afresh, so under `children first` it sees what the steps did inside it. */
export const isLive = (expression: Expression): boolean =>
  someExpression(expression, ({ kind }) => kind === "empty" || kind === "succeeds");

/** It reads what a directory's contents change, as that was when the walk came to the directory. */
const isDated = (expression: Expression): boolean =>
  someExpression(
    expression,
    (node) =>
      ["within", "since", "relativeAge"].includes(node.kind) ||
      countsLinks(node) ||
      (node.kind === "compare" && node.measure === "size"),
  );

export const mayChangeFiles = (search: Search): boolean =>
  actionsOf(search).some((step) => changesFiles(step) || step.kind === "run");

/** The steps may change a directory before the directory itself is tested. */
export const changesDirectories = (search: Search): boolean =>
  search.childrenFirst &&
  !search.sorted &&
  search.types.includes("directory") &&
  mayChangeFiles(search);

/**
 * A script sees a directory only as the earlier steps left it, where find remembers how it was.
 * With `hasLateTests`, a part of `where` is in the script too.
 */
export function refuseStaleTests(search: Search, hasLateTests = false): void {
  const { sorted, childrenFirst, types, steps, where } = search;
  const isParentFirst = sorted ? sorted.key === "path" && !sorted.descending : !childrenFirst;
  if (isParentFirst || !types.includes("directory") || !mayChangeFiles(search)) return;
  const guards = allSteps(steps).flatMap((step) => (step.kind === "when" ? [step.condition] : []));
  const isCompound = (test: Expression): boolean =>
    someExpression(test, (node) => "operands" in node);
  const dated = [
    ...guards,
    ...(hasLateTests ? operandsOf("and", where).filter(isCompound) : []),
  ].find(isDated);
  if (!dated) return;
  const reason =
    "the steps would have changed the directory by then; give the test a `where` of its own";
  throw new Refusal(
    "this test of a directory's time or size, after its contents",
    reason,
    dated.span,
  );
}

/** Whether nothing can tell if the moves wait for a batch while `others` do not. */
export function canDefer(
  { unit, search, types }: Walk,
  moves: readonly Move[],
  others: readonly Move[],
): boolean {
  const own = everyMove(moves);
  const conditions = conditionsOf(search);
  const hasDirectories = types.includes("directory");
  const othersChange = others.some(changesFiles);
  const streams = (list: readonly Move[]): string[] =>
    list.filter(isWriter).map(({ to }) => (to ? quote(pathWord(unit, to)) : ""));
  if (others.some((move) => runsNow(move) || isStop(move))) return false;
  if (streams(own).some((stream) => streams(others).includes(stream))) return false;
  // A command on a directory may change what the walk finds in it.
  if (own.some(runsNow) && (hasDirectories || othersChange || others.some(isWriter))) return false;
  if (!own.some(changesFiles))
    return !(othersChange && own.some(needsMetadata) && search.childrenFirst);
  if (conditions.some((condition) => someExpression(condition, countsLinks))) return false;
  return !(search.childrenFirst && hasDirectories && (conditions.some(isLive) || othersChange));
}
