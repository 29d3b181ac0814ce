import type { Expression } from "../../../grammar/ir/index.ts";
import { succeeds } from "../actions/commands.ts";
import { all, any, FALSE, negate, type Operand, TRUE } from "../syntax/operands.ts";
import { Refusal } from "../unit.ts";
import type { Walk } from "../walk.ts";
import { contains } from "./contents.ts";
import { depthTest } from "./depth.ts";
import { access, comparison, mode, ownedBy } from "./metadata.ts";
import { globTest, hidden } from "./names.ts";
import { sameAs } from "./references.ts";
import { regexTest } from "./regexes.ts";
import { relativeAge, since, within } from "./times.ts";
import { broken, empty, leadsTo, typeTest } from "./types.ts";

/** A condition as a part of find's expression. `effect` spells the actions inside it. */
export function lowerCondition(
  walk: Walk,
  expression: Expression,
  effect?: (node: Expression & { kind: "effect" }) => Operand,
): Operand {
  const lower = (child: Expression): Operand => lowerCondition(walk, child, effect);
  switch (expression.kind) {
    case "constant":
      return expression.value ? TRUE : FALSE;
    case "not":
      return negate(lower(expression.operand));
    case "and":
      return all(expression.operands.map(lower));
    case "or":
      return any(expression.operands.map(lower));
    case "reference":
      return lower(expression.definition.condition);
    case "effect":
      if (effect) return effect(expression);
      throw new Refusal(
        "an action inside a condition",
        "its failure could not be told from an answer",
        expression.span,
      );
    case "succeeds":
      return succeeds(walk, expression);
    case "glob":
      return globTest(walk, expression);
    case "matches":
      return regexTest(walk, expression);
    case "hidden":
      return hidden(walk);
    case "type":
      return typeTest(walk, expression.types);
    case "leadsTo":
      return leadsTo(walk, expression);
    case "empty":
      return empty(walk, expression.span);
    case "broken":
      return broken(walk, expression.span);
    case "compare":
      return expression.measure === "depth"
        ? depthTest(walk, expression)
        : comparison(walk, expression);
    case "within":
      return within(walk, expression);
    case "since":
      return since(walk, expression);
    case "relativeAge":
      return relativeAge(walk, expression);
    case "sameAs":
      return sameAs(walk, expression);
    case "ownedBy":
      return ownedBy(walk, expression);
    case "mode":
      return mode(walk, expression);
    case "access":
      return access(walk, expression);
    case "exists":
      throw new Refusal("`exists`", "it has no shell spelling", expression.span);
    case "contains":
      return contains(walk, expression.needle, expression.span);
  }
}
