import {
  junction,
  operandsOf,
  type Amount,
  type Comparison,
  type DepthLimits,
  type Expression,
  type Search,
} from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { depthRange, isEmpty, narrow, rangeTestOf } from "../../../grammar/ir/ranges.ts";
import { deletesRecursively, isPure, splitWhere } from "../rewrite.ts";

const OPPOSITE: Record<Comparison, Comparison> = {
  "<": ">=",
  "<=": ">",
  "=": "!=",
  "!=": "=",
  ">=": "<",
  ">": "<=",
};

/** The limits that say the same as the test. A parameter's `<` has none: it could go below 0. */
function limitsOf(filter: Expression, current: DepthLimits): Partial<DepthLimits> | undefined {
  const test = filter.kind === "not" ? filter.operand : filter;
  if (test.kind !== "compare" || test.measure !== "depth") return undefined;
  const { amount } = test;
  if (typeof amount === "number") return literalLimitsOf(filter, current);
  const operator = filter.kind === "not" ? OPPOSITE[test.operator] : test.operator;
  if (operator === "<=") return { max: amount };
  if (operator === "=") return { min: amount, max: amount };
  if (operator === ">=") return { min: amount };
  return operator === ">" ? { min: { ...amount, offset: amount.offset + 1 } } : undefined;
}

function literalLimitsOf(
  filter: Expression,
  current: DepthLimits,
): Partial<DepthLimits> | undefined {
  const test = rangeTestOf(filter);
  if (!test) return undefined;
  const known = depthRange(current);
  const range = narrow(known, test, true);
  const leavesHole = !isEmpty(narrow(range, test, false));
  if (isEmpty(range) || leavesHole) return undefined;
  const [min, max] = range;
  return { ...(min > known[0] && { min }), ...(max < known[1] && { max }) };
}

/** Two limits on one side can be compared only if both are numbers. */
function canReplace(current: Amount | undefined, next: Amount | undefined): boolean {
  if (current === undefined || next === undefined) return true;
  return typeof current === "number" && typeof next === "number";
}

function liftFromWhere(search: Search): Search {
  const { filters, rest } = splitWhere(search);
  const kept: Expression[] = [];
  let { depth } = search;
  for (const filter of filters) {
    const limits = limitsOf(filter, depth);
    const fits =
      limits &&
      canReplace(depth.min || undefined, limits.min) &&
      canReplace(depth.max, limits.max) &&
      (limits.max === undefined || isPure(search.skip));
    if (fits) depth = { ...depth, ...limits };
    else kept.push(filter);
  }
  return { ...search, depth, where: junction("and", [...kept, ...rest]) };
}

/** `skip depth > 2` is a limit too. It spares the start path, which is at depth 0. */
function liftFromSkip(search: Search): Search {
  if (!isPure(search.skip) || typeof search.depth.max === "object") return search;
  if (deletesRecursively(search)) return search;
  const kept: Expression[] = [];
  let { depth } = search;
  for (const operand of operandsOf("or", search.skip)) {
    const test = rangeTestOf(operand);
    const max = test?.measure === "depth" ? narrow([1, Infinity], test, false) : undefined;
    if (max?.[0] !== 1 || max[1] === Infinity) kept.push(operand);
    else depth = { ...depth, max: Math.min(max[1], depthRange(depth)[1]) };
  }
  return { ...search, depth, skip: junction("or", kept) };
}

export const liftDepth: Pass = {
  name: "lift-depth",
  description: "depth tests become limits on the walk",
  run: (search) => liftFromWhere(liftFromSkip(search)),
};
