import { constant, type Comparison, type Expression, type NodeOf, type Span } from "../ir/index.ts";
import { cite, fail } from "../messages.ts";

/** A product, rounded down. */
export interface Scaled {
  readonly whole: number;
  readonly isExact: boolean;
}

/** Multiplies a decimal numeral by a unit, with none of the error of floating point. */
export function scale(numeral: string, unit: number, span: Span): Scaled {
  const [, whole = "", fraction = ""] = /^(\d*)(?:\.(\d+))?$/.exec(numeral) ?? [];
  if (!whole && !fraction) {
    const hint = "Write digits, with no sign and no unit.";
    fail("bad-number", `${cite(numeral)} is not a number`, span, hint);
  }
  const tooLarge = (): never =>
    fail("bad-number", `${cite(numeral)} is too large or too long`, span, "The most is 2^53 - 1.");
  if (numeral.length > 100) tooLarge();
  const product = BigInt(whole + fraction) * BigInt(unit);
  const divisor = 10n ** BigInt(fraction.length);
  const isExact = product % divisor === 0n;
  if (product / divisor + (isExact ? 0n : 1n) > Number.MAX_SAFE_INTEGER) tooLarge();
  return { whole: Number(product / divisor), isExact };
}

export const roundUp = ({ whole, isExact }: Scaled): number => (isExact ? whole : whole + 1);

export function wholeNumber(numeral: string, span: Span): number {
  const { whole, isExact } = scale(numeral, 1, span);
  return isExact ? whole : fail("bad-number", `${cite(numeral)} is not a whole number`, span);
}

export function jobCount(numeral: string, span: Span): number {
  const hint = "Leave the number out to run one command for each processor.";
  return (
    wholeNumber(numeral, span) || fail("bad-number", "At least one command must run", span, hint)
  );
}

/** A comparison with a fraction, as the comparison of whole numbers that means the same. */
export function compareScaled(test: Omit<NodeOf<"compare">, "amount">, value: Scaled): Expression {
  const { operator, span } = test;
  if (!value.isExact && (operator === "=" || operator === "!="))
    return constant(operator === "!=", span);
  const roundsUp: readonly Comparison[] = ["<", ">="];
  return { ...test, amount: roundsUp.includes(operator) ? roundUp(value) : value.whole };
}
