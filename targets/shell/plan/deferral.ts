import {
  allSteps,
  conditionsOf,
  type Expression,
  operandsOf,
  type Search,
  someExpression,
} from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import type { Walk } from "../find/walk.ts";
import { keyOf } from "../sh/words.ts";
import { pathWord } from "../values.ts";
import { changesFiles, isLive, isStop, isWriter, mayChangeFiles } from "./effects.ts";
import { everyTask, needsMetadata, runsNow, type Task } from "./tasks.ts";

const countsLinks = (node: Expression): boolean =>
  node.kind === "compare" && node.measure === "hardlinks";

/** It reads what a directory's contents change, as that was when the walk came to the directory. */
const isDated = (expression: Expression): boolean =>
  someExpression(
    expression,
    (node) =>
      ["within", "since", "relativeAge"].includes(node.kind) ||
      countsLinks(node) ||
      (node.kind === "compare" && node.measure === "size"),
  );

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

/** Whether nothing can tell if the tasks wait for a batch while `others` do not. */
export function canDefer(
  { context, search, types }: Walk,
  tasks: readonly Task[],
  others: readonly Task[],
): boolean {
  const own = everyTask(tasks);
  const conditions = conditionsOf(search);
  const hasDirectories = types.includes("directory");
  const othersChange = others.some(changesFiles);
  const streams = (list: readonly Task[]): string[] =>
    list.filter(isWriter).map(({ to }) => (to ? keyOf(pathWord(context, to)) : ""));
  if (others.some((task) => runsNow(task) || isStop(task))) return false;
  if (streams(own).some((stream) => streams(others).includes(stream))) return false;
  // A command on a directory may change what the walk finds in it.
  if (own.some(runsNow) && (hasDirectories || othersChange || others.some(isWriter))) return false;
  if (!own.some(changesFiles))
    return !(othersChange && own.some(needsMetadata) && search.childrenFirst);
  if (conditions.some((condition) => someExpression(condition, countsLinks))) return false;
  return !(search.childrenFirst && hasDirectories && (conditions.some(isLive) || othersChange));
}
