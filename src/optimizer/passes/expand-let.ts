import type { Expression } from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { mapConditions } from "../rewrite.ts";

function expand(expression: Expression): Expression {
  // A loop, since a chain of names that only rename each other may be of any length.
  while (expression.kind === "reference") expression = expression.definition.condition;
  switch (expression.kind) {
    case "not":
      return { ...expression, operand: expand(expression.operand) };
    case "and":
    case "or":
      return { ...expression, operands: expression.operands.map(expand) };
    default:
      return expression;
  }
}

export const expandLet: Pass = {
  name: "expand-let",
  description: "each let name gives way to its condition",
  run: (search) => mapConditions(search, expand),
};
