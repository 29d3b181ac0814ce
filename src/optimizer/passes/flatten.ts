import { junction, not, type Expression } from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";
import { mapConditions } from "../rewrite.ts";

const DUAL = { and: "or", or: "and" } as const;

/** De Morgan's laws keep both the order of operands and which of them run, so effects are safe. */
function normalize(expression: Expression, negated: boolean): Expression {
  switch (expression.kind) {
    case "not": {
      const inner = normalize(expression.operand, !negated);
      return inner.kind === "not" ? { ...inner, span: expression.span } : inner;
    }
    case "and":
    case "or":
      return junction(
        negated ? DUAL[expression.kind] : expression.kind,
        expression.operands.map((operand) => normalize(operand, negated)),
      );
    default:
      return negated ? not(expression) : expression;
  }
}

export const flatten: Pass = {
  name: "flatten",
  description: "nested groups are joined, and negations move inward",
  run: (search) => mapConditions(search, (condition) => normalize(condition, false)),
};
