import type { Expression } from "../../../grammar/ir/index.ts";
import { Refusal } from "../context.ts";
import { all, any, FALSE, negate, type Operand, TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { succeeds } from "../helpers/commands.ts";
import { grepFor, grepTest } from "./contents.ts";
import { depthTest } from "./depth.ts";
import { globTest } from "./globs.ts";
import { access, comparison, mode, ownedBy } from "./metadata.ts";
import { hidden } from "./names.ts";
import { sameAs } from "./references.ts";
import { regexTest } from "./regexes.ts";
import { broken, existence, leadsTo } from "./targets.ts";
import { relativeAge, since, within } from "./times.ts";
import { empty, typeTest } from "./types.ts";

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
      return broken(walk, expression);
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
      return existence(walk, expression);
    case "contains":
      return grepTest(
        walk,
        grepFor(walk.context, expression.needle, expression.span),
        expression.span,
      );
  }
}
