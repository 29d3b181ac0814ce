import { memoized, type Expression } from "../../../grammar/ir/index.ts";
import { estimateTest, TIER, type Estimate } from "../costs.ts";
import type { Pass } from "../pass.ts";
import { mapConditions, mapPureRuns } from "../rewrite.ts";

type Junction = "and" | "or";

/** The chance that a group goes on past this operand. */
const passOn = (kind: Junction, { odds }: Estimate): number => (kind === "and" ? odds : 1 - odds);

function estimateGroup(kind: Junction, operands: readonly Estimate[]): Estimate {
  let [cost, reached, tier] = [0, 1, 0];
  for (const operand of operands) {
    cost += reached * operand.cost;
    reached *= passOn(kind, operand);
    tier = Math.max(tier, operand.tier);
  }
  return { cost, odds: kind === "and" ? reached : 1 - reached, tier };
}

const estimate: (expression: Expression) => Estimate = memoized((expression) => {
  switch (expression.kind) {
    case "constant":
      return { cost: 0, odds: Number(expression.value), tier: TIER.builtIn };
    case "not": {
      const operand = estimate(expression.operand);
      return { ...operand, odds: 1 - operand.odds };
    }
    case "and":
    case "or":
      return estimateGroup(expression.kind, expression.operands.map(estimate));
    case "reference":
    case "succeeds":
    case "effect":
      throw new TypeError(`only pure tests have a cost, not ${expression.kind}`);
    default:
      // `estimateTest` has a row for every test.
      return estimateTest(expression.kind, expression);
  }
});

/** Cheapest first for each chance of settling the group. The sort is stable. */
function sortRun(kind: Junction, run: readonly Expression[]): Expression[] {
  const ranked = run.map((operand) => {
    const rating = estimate(operand);
    const settles = Math.max(1 - passOn(kind, rating), Number.EPSILON);
    // Rounded, so that an error in the last digit does not break a tie.
    return { operand, tier: rating.tier, rank: Math.fround(rating.cost / settles) };
  });
  return ranked.sort((a, b) => a.tier - b.tier || a.rank - b.rank).map(({ operand }) => operand);
}

function order(expression: Expression): Expression {
  if (expression.kind !== "and" && expression.kind !== "or") return expression;
  const operands = mapPureRuns(expression.operands.map(order), (run) =>
    sortRun(expression.kind, run),
  );
  return { ...expression, operands };
}

export const orderTests: Pass = {
  name: "order-tests",
  description: "tests that are cheap and likely to decide come first",
  run: (search) => mapConditions(search, order),
};
