import type { Action, Command, Expression, Search, Step } from "./nodes.ts";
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

/** Whether the expression, or any expression inside it, meets the predicate. */
export function someExpression(
  expression: Expression,
  predicate: (expression: Expression) => boolean,
): boolean {
  if (predicate(expression)) return true;
  switch (expression.kind) {
    case "not":
      return someExpression(expression.operand, predicate);
    case "and":
    case "or":
      return expression.operands.some((operand) => someExpression(operand, predicate));
    case "reference":
      return someExpression(expression.definition.condition, predicate);
    default:
      return false;
  }
}

export function hasEffects(expression: Expression): boolean {
  return someExpression(expression, ({ kind }) => kind === "succeeds" || kind === "effect");
}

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

/** Whether the command takes `{paths}`. */
export function isBatched(command: Command): boolean {
  const parts = command.kind === "words" ? command.words.flat() : command.script;
  return parts.some((part) => typeof part !== "string" && part.kind === "paths");
}
