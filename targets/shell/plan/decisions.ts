import type { Context } from "../context.ts";
import {
  all,
  alternativesOf,
  any,
  conjuncts,
  holdsWork,
  negate,
  nestsBatch,
  type Operand,
  primariesOf,
  REPORT_FAILURE,
  TRUE,
} from "../find/operands.ts";

/** What happens to an entry. find's operators cannot say if-then-else, so this is kept apart from them. */
export type Decision =
  | { readonly kind: "nothing" }
  /** Actions that are always true, then the rest. */
  | { readonly kind: "do"; readonly actions: Operand; readonly next: Decision }
  | { readonly kind: "if"; readonly test: Operand; readonly yes: Decision; readonly no: Decision };

export const NO_ACTION: Decision = { kind: "nothing" };

export const doing = (actions: Operand, next: Decision = NO_ACTION): Decision =>
  actions === TRUE ? next : { kind: "do", actions, next };

export function deciding(test: Operand, yes: Decision, no: Decision = NO_ACTION): Decision {
  if (test.kind === "constant") return test.value ? yes : no;
  // One test after another is one longer test.
  if (no === NO_ACTION && yes.kind === "if" && yes.no === NO_ACTION)
    return deciding(all([test, yes.test]), yes.yes);
  return { kind: "if", test, yes, no };
}

/** `! test`, kept in parentheses so that it can stand before `-o` as one thing. */
const unless = (test: Operand): Operand =>
  test.kind === "not" ? test.operand : { kind: "not", operand: test };

const hasNegation = (operand: Operand): boolean =>
  operand.kind === "not" || (operand.kind === "and" && operand.operands.some(hasNegation));

/**
 * The decision as find's operators. `mustBeTrue` when an `-o` follows, which would otherwise go on
 * to the other branch. Where a batch in parentheses is lost, branches are turned to keep it outside.
 */
export function render(context: Context, decision: Decision, mustBeTrue = false): Operand {
  if (decision.kind === "nothing") return TRUE;
  const isLost = (operand: Operand): boolean =>
    !context.has("batch in parentheses") && nestsBatch(operand);
  if (decision.kind === "do") {
    const next = render(context, decision.next, mustBeTrue);
    const direct = all([decision.actions, next]);
    return isLost(direct) ? any([unless(decision.actions), next]) : direct;
  }
  const { test, yes, no } = decision;
  if (yes === NO_ACTION && no === NO_ACTION) return mustBeTrue ? any([test, TRUE]) : test;
  if (yes === NO_ACTION) {
    const rest = render(context, no, mustBeTrue);
    const direct = all([negate(test), rest]);
    return mustBeTrue || !context.has("posix") || isLost(direct) ? any([test, rest]) : direct;
  }
  if (!context.has("posix") && hasNegation(test))
    return renderUnnegated(context, decision, mustBeTrue);
  if (no === NO_ACTION) {
    const rest = render(context, yes, mustBeTrue);
    const direct = all([test, rest]);
    if (!context.has("posix")) return mustBeTrue ? any([direct, TRUE]) : direct;
    return mustBeTrue || isLost(direct) ? any([unless(test), rest]) : direct;
  }
  const first = all([test, render(context, yes, true)]);
  // Where a failed batch is false, its entry would go on to the other branch.
  const wouldFallThrough = !context.has("batch always true") && holdsWork(first);
  if (!isLost(first) && !wouldFallThrough) return any([first, render(context, no, mustBeTrue)]);
  return any([all([unless(test), render(context, no, true)]), render(context, yes, mustBeTrue)]);
}

/** For a find with no `!`: a negated test is the test with its branches swapped. */
function renderUnnegated(
  context: Context,
  { test, yes, no }: Decision & { kind: "if" },
  mustBeTrue: boolean,
): Operand {
  const tests = test.kind === "and" ? test.operands : [test];
  const nested = tests.reduceRight<Decision>(
    (rest, one) =>
      one.kind === "not"
        ? { kind: "if", test: one.operand, yes: no, no: rest }
        : { kind: "if", test: one, yes: rest, no },
    yes,
  );
  return render(context, nested, mustBeTrue);
}

/** Whether the dialect would drop one of the expression's batches, or go on past one that failed. */
export function mishandlesBatch(context: Context, expression: Operand): boolean {
  if (!context.has("batch in parentheses") && nestsBatch(expression)) return true;
  if (context.has("batch always true")) return false;
  // At its end BusyBox runs the pending batches in order, and gives up at the first that fails.
  const [, ...laterBatches] = primariesOf(expression).filter(({ batch }) => batch);
  return [...laterBatches, ...alternativesOf(expression).slice(0, -1)].some(holdsWork);
}

/** Where only the last batch's failure is remembered, an earlier one's is false, and that can sound the alarm. */
export function reportingEveryBatch(context: Context, expression: Operand): Operand {
  const alternatives = alternativesOf(expression);
  const parts = conjuncts(alternatives.at(-1) ?? TRUE);
  const last = parts.at(-1);
  if (context.has("batch always true") || !last || !holdsWork(last)) return expression;
  const guard = parts.length > 1 ? [unless(all(parts.slice(0, -1)))] : [];
  return any([...alternatives.slice(0, -1), ...guard, last, REPORT_FAILURE]);
}
