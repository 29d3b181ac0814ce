import type { Expression } from "../../grammar/ir/index.ts";

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** Whether two pieces of IR differ in nothing but their spans. */
export function isSameShape(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSameShape(item, b[index]));
  }
  for (const key in a) if (key !== "span" && !isSameShape(a[key], b[key])) return false;
  for (const key in b) if (!(key in a) && b[key] !== undefined) return false;
  return true;
}

/** A text that two pieces of IR share only if they have the same shape. */
export function shapeOf(node: unknown): string {
  return JSON.stringify(node, (key, value: unknown) => (key === "span" ? undefined : value));
}

/** Numbers expressions so that those of one shape share a number, visiting each node once. */
export function expressionNumbering(): (expression: Expression) => number {
  const byNode = new Map<Expression, number>();
  const byShape = new Map<string, number>();

  function describe(expression: Expression): string {
    if (expression.kind === "not") return `not ${numberOf(expression.operand)}`;
    if (expression.kind !== "and" && expression.kind !== "or") return shapeOf(expression);
    return `${expression.kind} ${expression.operands.map(numberOf).join()}`;
  }

  function numberOf(expression: Expression): number {
    const known = byNode.get(expression);
    if (known !== undefined) return known;
    const shape = describe(expression);
    const number = byShape.get(shape) ?? byShape.size;
    byShape.set(shape, number);
    byNode.set(expression, number);
    return number;
  }

  return numberOf;
}
