import {
  actionsOf,
  conditionsOf,
  type Expression,
  type Search,
  someExpression,
} from "../../../grammar/ir/index.ts";
import { quote } from "../syntax/words.ts";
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

/** Its answer for a directory can change when what is in the directory does. */
export const isVolatile = (expression: Expression): boolean =>
  someExpression(
    expression,
    (node) =>
      ["empty", "within", "since", "relativeAge", "succeeds"].includes(node.kind) ||
      countsLinks(node) ||
      (node.kind === "compare" && node.measure === "size"),
  );

export const mayChangeFiles = (search: Search): boolean =>
  actionsOf(search).some((step) => changesFiles(step) || step.kind === "run");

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
  return !(search.childrenFirst && hasDirectories && (conditions.some(isVolatile) || othersChange));
}
