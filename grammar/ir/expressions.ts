import type { Action, Expression, Search, Step } from "./nodes.ts";
import { isLeaf, traitsOf, type Leaf } from "./traits.ts";
import { NO_SPAN, type Span } from "./values.ts";

export function constant(value: boolean, span: Span = NO_SPAN): Expression {
  return { kind: "constant", value, span };
}

export function isConstant(expression: Expression, value: boolean): boolean {
  return expression.kind === "constant" && expression.value === value;
}

export function not(operand: Expression, span: Span = operand.span): Expression {
  if (operand.kind === "not") return operand.operand;
  return operand.kind === "constant"
    ? constant(!operand.value, span)
    : { kind: "not", operand, span };
}

/** Joins operands, less the neutral constants, and absorbs groups of the same kind. */
export function junction(kind: "and" | "or", operands: readonly Expression[]): Expression {
  const neutral = kind === "and";
  const kept = operands.flatMap((operand) => operandsOf(kind, operand));
  const [first] = kept;
  if (!first) return constant(neutral, operands[0]?.span);
  return kept.length === 1 ? first : { kind, operands: kept, span: spanOver(kept) };
}

export const and = (...operands: Expression[]): Expression => junction("and", operands);
export const or = (...operands: Expression[]): Expression => junction("or", operands);

/** The expression as a list that `junction` would join again. */
export function operandsOf(kind: "and" | "or", expression: Expression): readonly Expression[] {
  if (expression.kind === kind) return expression.operands;
  return isConstant(expression, kind === "and") ? [] : [expression];
}

function spanOver(nodes: readonly Expression[]): Span {
  let [start, end] = [Infinity, 0];
  for (const { span } of nodes) {
    if (span.end > 0) [start, end] = [Math.min(start, span.start), Math.max(end, span.end)];
  }
  return end > 0 ? { start, end } : NO_SPAN;
}

/** Remembers the answer for each node, which keeps a walk linear however deep the nesting. */
export function memoized<Result>(
  compute: (expression: Expression) => Result,
): (expression: Expression) => Result {
  const answers = new WeakMap<Expression, Result>();
  return (expression) => {
    const answer = answers.get(expression) ?? compute(expression);
    answers.set(expression, answer);
    return answer;
  };
}

/** The expressions directly inside one. */
export function childrenOf(expression: Expression): readonly Expression[] {
  if (isLeaf(expression)) return [];
  switch (expression.kind) {
    case "not":
      return [expression.operand];
    case "and":
    case "or":
      return expression.operands;
    case "reference":
      return [expression.definition.condition];
    case "constant":
    case "effect":
      return [];
  }
}

/** Whether the expression, or any expression inside it, meets the predicate. */
export function someExpression(
  expression: Expression,
  predicate: (expression: Expression) => boolean,
): boolean {
  if (predicate(expression)) return true;
  for (const child of childrenOf(expression)) if (someExpression(child, predicate)) return true;
  return false;
}

/** Whether this very node, leaving aside those inside it, may do more than answer. */
export const isEffect = (node: Expression): boolean =>
  node.kind === "effect" || (isLeaf(node) && traitsOf(node).runs !== "never");

export const hasEffects = (expression: Expression): boolean => someExpression(expression, isEffect);

/** Every step, those inside a `when` too, in the order written. */
export function allSteps(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) =>
    step.kind === "when" ? [step, ...allSteps(step.then), ...allSteps(step.otherwise)] : [step],
  );
}

/** `skip`, `where` and the condition of every `when`. */
export function conditionsOf(search: Search): Expression[] {
  const guards = allSteps(search.steps).flatMap((step) =>
    step.kind === "when" ? [step.condition] : [],
  );
  return [search.skip, search.where, ...guards];
}

/** Every action, those inside conditions too. */
export function actionsOf(search: Search): Action[] {
  const actions: Action[] = [];
  for (const condition of conditionsOf(search)) {
    someExpression(condition, (node) => {
      if (node.kind === "effect") actions.push(node.action);
      return false;
    });
  }
  return [...actions, ...allSteps(search.steps).filter((step) => step.kind !== "when")];
}

/** Every test and action, with names expanded. */
export function leavesOf(search: Search): Leaf[] {
  const tests = new Set<Leaf>();
  for (const condition of conditionsOf(search)) {
    someExpression(condition, (node) => {
      if (isLeaf(node)) tests.add(node);
      return false;
    });
  }
  return [...tests, ...actionsOf(search)];
}
