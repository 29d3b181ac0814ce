import type { Amount, Comparison, NodeOf, Span } from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import { all, any, FALSE, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import { patternBelow } from "../find/starts.ts";
import { distinctStarts, isStart, type Walk } from "../find/walk.ts";
import { assign, command, list, or, test } from "../sh/statements.ts";
import { concat, keyOf, output, type Word } from "../sh/words.ts";
import { amountWord, plus } from "../values.ts";

/** No system takes a path with more components. */
const DEEPEST = 2048;

function below(walk: Walk, relative: Word): Operand {
  return any(
    distinctStarts(walk).map((start) =>
      primary("-path", patternBelow(walk.context, start, relative)),
    ),
  );
}

function unknownDepth(walk: Walk, depth: Exclude<Amount, number>, span: Span): Operand {
  const { context } = walk;
  if (context.isFragment)
    throw new Refusal(
      "a depth that is not known",
      "it would have to be spelled as a pattern",
      span,
    );
  const count = amountWord(context, depth);
  const repeat = `BEGIN { for (n = 1; n < ARGV[1] + 0 && n < ${DEEPEST}; n++) printf "*/" }`;
  const stars = context.define(`stars ${keyOf(count)}`, "stars", ({ name }) =>
    assign(name, output(command("awk", repeat, count))),
  );
  // Depth 0 takes in the start path, which no pattern below it does.
  const start = context.define(`start too ${keyOf(count)}`, "start_too", ({ name }) =>
    list(assign(name, ""), or(test(count, "-gt", "0"), assign(name, "*"))),
  );
  return any([
    primary("-path", [start]),
    all([negate(isStart(walk)), below(walk, concat([stars], "*"))]),
  ]);
}

/** Tells depth by counting the slashes in the path. */
export function depthAtLeast(walk: Walk, depth: Amount, span: Span): Operand {
  if (typeof depth === "number" && depth <= walk.depths.min) return TRUE;
  if (typeof depth === "number" && depth > Math.min(walk.depths.max, DEEPEST)) return FALSE;
  walk.context.requirePosix("a test of depth", span);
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
