import { junction, type Expression } from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { deepestMatch, isPathGlob } from "../path-globs.ts";
import { depthRange, NATURALS, narrow, rangeTestOf } from "../../../grammar/ir/ranges.ts";
import { isPure, splitWhere } from "../rewrite.ts";

const greatest = (depths: number[]): number => depths.reduce((a, b) => Math.max(a, b), 0);
const least = (depths: number[]): number => depths.reduce((a, b) => Math.min(a, b), Infinity);

/** The greatest depth at which the expression can be true. */
function depthBound(expression: Expression): number {
  if (expression.kind === "and") return least(expression.operands.map(depthBound));
  if (expression.kind === "or") return greatest(expression.operands.map(depthBound));
  if (isPathGlob(expression)) return greatest(expression.globs.map(deepestMatch));
  const test = rangeTestOf(expression);
  return test?.measure === "depth" ? Math.max(0, narrow(NATURALS, test, true)[1]) : Infinity;
}

export const patternDepth: Pass = {
  name: "pattern-depth",
  description: "the walk stops at the greatest depth that can match",
  run(search) {
    if (!isPure(search.skip) || typeof search.depth.max === "object") return search;
    const max = depthBound(junction("and", splitWhere(search).filters));
    const [low, high] = depthRange(search.depth);
    return low <= max && max < high ? { ...search, depth: { ...search.depth, max } } : search;
  },
};
