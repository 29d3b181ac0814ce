import {
  ALARM,
  all,
  alternativesOf,
  any,
  conjuncts,
  holdsWork,
  negate,
  nestsBatch,
  type Operand,
  primariesOf,
  TRUE,
} from "../syntax/operands.ts";
import type { Unit } from "../unit.ts";

/** What happens to an entry. find's operators cannot say if-then-else, so this is kept apart from them. */
export type Decision =
  | { readonly kind: "nothing" }
  /** Actions that are always true, then the rest. */
  | { readonly kind: "do"; readonly actions: Operand; readonly next: Decision }
  | { readonly kind: "if"; readonly test: Operand; readonly yes: Decision; readonly no: Decision };

export const NOTHING: Decision = { kind: "nothing" };

export const doing = (actions: Operand, next: Decision = NOTHING): Decision =>
  actions === TRUE ? next : { kind: "do", actions, next };

export function deciding(test: Operand, yes: Decision, no: Decision = NOTHING): Decision {
  if (test.kind === "constant") return test.value ? yes : no;
  // One test after another is one longer test.
  if (no === NOTHING && yes.kind === "if" && yes.no === NOTHING)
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
export function render(unit: Unit, decision: Decision, mustBeTrue = false): Operand {
  if (decision.kind === "nothing") return TRUE;
  const isLost = (operand: Operand): boolean =>
    !unit.has("batch in parentheses") && nestsBatch(operand);
  if (decision.kind === "do") {
    const next = render(unit, decision.next, mustBeTrue);
    const plain = all([decision.actions, next]);
    return isLost(plain) ? any([unless(decision.actions), next]) : plain;
  }
  const { test, yes, no } = decision;
  if (yes === NOTHING && no === NOTHING) return mustBeTrue ? any([test, TRUE]) : test;
  if (yes === NOTHING) {
    const rest = render(unit, no, mustBeTrue);
    const plain = all([negate(test), rest]);
    return mustBeTrue || !unit.has("posix") || isLost(plain) ? any([test, rest]) : plain;
  }
  if (!unit.has("posix") && hasNegation(test)) return renderUnnegated(unit, decision, mustBeTrue);
  if (no === NOTHING) {
    const rest = render(unit, yes, mustBeTrue);
    const plain = all([test, rest]);
    if (!unit.has("posix")) return mustBeTrue ? any([plain, TRUE]) : plain;
    return mustBeTrue || isLost(plain) ? any([unless(test), rest]) : plain;
  }
  const first = all([test, render(unit, yes, true)]);
  // Where a failed batch is false, its entry would go on to the other branch.
  const wouldFallThrough = !unit.has("batch always true") && holdsWork(first);
  if (!isLost(first) && !wouldFallThrough) return any([first, render(unit, no, mustBeTrue)]);
  return any([all([unless(test), render(unit, no, true)]), render(unit, yes, mustBeTrue)]);
}

/** For a find with no `!`: a negated test is the test with its branches swapped. */
function renderUnnegated(
  unit: Unit,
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
  return render(unit, nested, mustBeTrue);
}

/** Whether the dialect would drop one of the expression's batches, or go on past one that failed. */
export function mishandlesBatch(unit: Unit, expression: Operand): boolean {
  if (!unit.has("batch in parentheses") && nestsBatch(expression)) return true;
  if (unit.has("batch always true")) return false;
  // At its end BusyBox runs the pending batches in order, and gives up at the first that fails.
  const [, ...laterBatches] = primariesOf(expression).filter(({ batch }) => batch);
  return [...laterBatches, ...alternativesOf(expression).slice(0, -1)].some(holdsWork);
}

/** Where only the last batch's failure is remembered, an earlier one's is false, and that can sound the alarm. */
export function reportingEveryBatch(unit: Unit, expression: Operand): Operand {
  const alternatives = alternativesOf(expression);
  const parts = conjuncts(alternatives.at(-1) ?? TRUE);
  const last = parts.at(-1);
  if (unit.has("batch always true") || !last || !holdsWork(last)) return expression;
  const guard = parts.length > 1 ? [unless(all(parts.slice(0, -1)))] : [];
  return any([...alternatives.slice(0, -1), ...guard, last, ALARM]);
}
