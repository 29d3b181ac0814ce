import type { DepthLimits, Expression } from "./nodes.ts";

/** Whole numbers, both ends included. Empty when `low > high`. */
export type Range = readonly [low: number, high: number];

export const NATURALS: Range = [0, Infinity];

/** A test that holds when a measure is inside a range, or outside it. */
export interface RangeTest {
  /** `size`, `depth` and their like, or a stamp, which stands for its age. */
  readonly measure: string;
  /** Every value that the measure can have. */
  readonly domain: Range;
  readonly range: Range;
  readonly inside: boolean;
}

export const isEmpty = ([low, high]: Range): boolean => low > high;

export function rangeTestOf(expression: Expression): RangeTest | undefined {
  if (expression.kind === "not") {
    const test = rangeTestOf(expression.operand);
    return test && { ...test, inside: !test.inside };
  }
  if (expression.kind === "within" && isExact(expression.seconds)) {
    const range: Range = [-Infinity, expression.seconds - 1];
    return { measure: expression.stamp, domain: [-Infinity, Infinity], range, inside: true };
  }
  if (expression.kind !== "compare" || !isExact(expression.amount)) return undefined;
  const { measure, operator, amount } = expression;
  const ranges = {
    "<": [0, amount - 1],
    "<=": [0, amount],
    "=": [amount, amount],
    "!=": [amount, amount],
    ">=": [amount, Infinity],
    ">": [amount + 1, Infinity],
  } as const;
  return { measure, domain: NATURALS, range: ranges[operator], inside: operator !== "!=" };
}

const isExact = (amount: unknown): amount is number => Number.isSafeInteger(amount);

/** The smallest range holding every value of `known` for which the test has that outcome. */
export function narrow(known: Range, test: RangeTest, outcome: boolean): Range {
  const [low, high] = known;
  const [from, to] = test.range;
  if (test.inside === outcome) return [Math.max(low, from), Math.min(high, to)];
  if (from <= low && high <= to) return [1, 0];
  if (from <= low) return [Math.max(low, to + 1), high];
  return high <= to ? [low, Math.min(high, from - 1)] : known;
}

/** The depths that the limits are known to allow. */
export function depthRange({ min, max }: DepthLimits): Range {
  return [typeof min === "number" ? min : 0, typeof max === "number" ? max : Infinity];
}
