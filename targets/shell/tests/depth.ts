import type { Amount, Comparison, NodeOf, Span } from "../../../grammar/ir/index.ts";
import { patternBelow } from "../starts.ts";
import { all, any, FALSE, negate, type Operand, primary, TRUE } from "../syntax/operands.ts";
import { concat, type Word } from "../syntax/words.ts";
import { Refusal } from "../unit.ts";
import { amountCode } from "../values.ts";
import { distinctStarts, isStart, type Walk } from "../walk.ts";

/** No system takes a path with more components. */
const DEEPEST = 2048;

export const plus = (amount: Amount, more: number): Amount =>
  typeof amount === "number" ? amount + more : { ...amount, offset: amount.offset + more };

function below(walk: Walk, relative: Word): Operand {
  return any(
    distinctStarts(walk).map((start) => primary("-path", patternBelow(walk.unit, start, relative))),
  );
}

function unknownDepth(walk: Walk, depth: Exclude<Amount, number>, span: Span): Operand {
  const { unit } = walk;
  if (unit.isFragment)
    throw new Refusal(
      "a depth that is not known",
      "it would have to be spelled as a pattern",
      span,
    );
  const count = amountCode(unit, depth);
  const stars = unit.define(`stars ${count}`, "stars", (name) => [
    `${name}=$(awk 'BEGIN { for (n = 1; n < ARGV[1] + 0 && n < ${DEEPEST}; n++) printf "*/" }' "${count}")`,
  ]);
  // Depth 0 takes in the start path, which no pattern below it does.
  const start = unit.define(`start ${count}`, "start_too", (name) => [
    `${name}=`,
    `[ "${count}" -gt 0 ] || ${name}='*'`,
  ]);
  return any([
    primary("-path", [start]),
    all([negate(isStart(walk)), below(walk, concat([stars], "*"))]),
  ]);
}

/** Tells depth by counting the slashes in the path. */
export function depthAtLeast(walk: Walk, depth: Amount, span: Span): Operand {
  if (typeof depth === "number" && depth <= walk.depths.min) return TRUE;
  if (typeof depth === "number" && depth > Math.min(walk.depths.max, DEEPEST)) return FALSE;
  walk.unit.requirePosix("a test of depth", span);
  if (typeof depth !== "number") return unknownDepth(walk, depth, span);
  return depth === 1 ? negate(isStart(walk)) : below(walk, `${"*/".repeat(depth - 1)}*`);
}

export function depthTest(walk: Walk, { operator, amount, span }: NodeOf<"compare">): Operand {
  const from = (): Operand => depthAtLeast(walk, amount, span);
  const beyond = (): Operand => depthAtLeast(walk, plus(amount, 1), span);
  const spellings: Record<Comparison, () => Operand> = {
    ">=": from,
    ">": beyond,
    "<": () => negate(from()),
    "<=": () => negate(beyond()),
    "=": () => all([from(), negate(beyond())]),
    "!=": () => any([negate(from()), beyond()]),
  };
  return spellings[operator]();
}
