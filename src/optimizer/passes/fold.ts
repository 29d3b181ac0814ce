import { warning } from "../../../grammar/diagnostics.ts";
import {
  constant,
  isConstant,
  junction,
  leavesOf,
  not,
  operandsOf,
  traitsOf,
  type Expression,
  type NodeOf,
  type Search,
  type Step,
} from "../../../grammar/ir/index.ts";
import { ANY_TYPE, outcomesOf, typeSet, type TypeSet } from "../../../grammar/ir/type-sets.ts";
import { expressionNumbering, isSameShape, shapeOf } from "../equality.ts";
import { Facts } from "../facts.ts";
import type { Pass, Warn } from "../pass.ts";
import { depthRange, rangeTestOf } from "../../../grammar/ir/ranges.ts";
import { isPure, mapPureRuns } from "../rewrite.ts";

function foldCondition(expression: Expression, facts: Facts): Expression {
  if (expression.kind === "not") {
    return not(foldCondition(expression.operand, facts), expression.span);
  }
  const folded =
    expression.kind === "and" || expression.kind === "or"
      ? foldGroup(expression, facts)
      : expression;
  const outcome = isPure(folded) ? facts.decide(folded) : undefined;
  return outcome === undefined ? folded : constant(outcome, expression.span);
}

function foldGroup(group: NodeOf<"and" | "or">, outer: Facts): Expression {
  const goesOn = group.kind === "and";
  const facts = outer.branch();
  const kept: Expression[] = [];
  for (const original of group.operands) {
    for (const operand of operandsOf(group.kind, foldCondition(original, facts))) {
      if (isConstant(operand, !goesOn)) {
        const effects = kept.slice(0, kept.findLastIndex((earlier) => !isPure(earlier)) + 1);
        return junction(group.kind, [...effects, operand]);
      }
      kept.push(operand);
      if (isPure(operand)) facts.learn(operand, goesOn);
      else facts.forgetChangeable();
    }
  }
  const needed = mapPureRuns(kept, (run) => dropLooserBounds(run, goesOn, outer));
  return junction(group.kind, needed);
}

/** In `size > 1 and size > 5` it is the later test that makes the earlier one needless. */
function dropLooserBounds(run: readonly Expression[], goesOn: boolean, outer: Facts): Expression[] {
  const later = outer.branch();
  later.forgetChangeable();
  const isNeeded = (operand: Expression): boolean => {
    if (!rangeTestOf(operand)) return true;
    if (later.decide(operand) === goesOn) return false;
    later.learn(operand, goesOn);
    return true;
  };
  return run.toReversed().filter(isNeeded).reverse();
}

function foldSteps(
  steps: readonly Step[],
  types: TypeSet,
  factsFor: (types: TypeSet) => Facts,
  warn: Warn,
): Step[] {
  return steps.flatMap((step) => {
    if (step.kind !== "when") return [step];
    const condition = foldCondition(step.condition, factsFor(types));
    const { ifTrue, ifFalse } = outcomesOf(condition);
    const branch = (body: readonly Step[], possible: TypeSet): Step[] =>
      types & possible ? foldSteps(body, types & possible, factsFor, warn) : [...body];
    const [then, otherwise] = [branch(step.then, ifTrue), branch(step.otherwise, ifFalse)];
    if (condition.kind !== "constant") return [{ ...step, condition, then, otherwise }];
    if (!condition.value && step.condition.kind !== "constant") {
      warn(warning("never-true", "This condition is never true here", step.condition.span));
    }
    return condition.value ? then : otherwise;
  });
}

/**
 * How many distinct things act even if no entry reaches them: `count` prints 0, `to` makes its
 * file, and a missing reference file, an unknown owner or a bad parameter is an error.
 */
function countStandingEffects(search: Search): number {
  const shapes = new Set<string>();
  for (const leaf of leavesOf(search)) {
    const shape = shapeOf(leaf);
    if (traitsOf(leaf).stands || /"kind":"(parameter|opaque)"/.test(shape)) shapes.add(shape);
  }
  return shapes.size;
}

export const fold: Pass = {
  name: "fold",
  description: "constants, repeats and tests whose answer is already known are dropped",
  run(search, warn) {
    const numberOf = expressionNumbering();
    const factsFor = (types: TypeSet): Facts =>
      new Facts(numberOf, types, [["depth", depthRange(search.depth)]]);
    const skip = foldCondition(search.skip, new Facts(numberOf, ANY_TYPE, []));
    const where = foldCondition(search.where, factsFor(typeSet(search.types)));
    const matching = typeSet(search.types) & outcomesOf(where).ifTrue;
    if (!matching && isPure(where)) {
      const message = "Nothing can match: no entry of these kinds meets this condition";
      warn(warning("never-matches", message, search.where.span));
    }
    const steps = matching ? foldSteps(search.steps, matching, factsFor, warn) : [];
    // No steps at all would mean `print`.
    const folded = { ...search, skip, where, steps: steps.length > 0 ? steps : search.steps };
    if (isSameShape(folded, search)) return search;
    return countStandingEffects(folded) === countStandingEffects(search) ? folded : search;
  },
};
