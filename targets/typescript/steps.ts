import { FILE_TYPES, type Expression, type Step, type When } from "../../grammar/ir/index.ts";
import { effectOf, outcomeOf } from "./actions.ts";
import { succeedsCode } from "./commands.ts";
import type { Scope } from "./scope.ts";
import { all, any, ifThen, negated, type Block, type Condition } from "./syntax.ts";
import { relationCode, testCode, typeCondition } from "./tests.ts";

/** Code that is true when the expression's value is `holds`. */
export function conditionCode(scope: Scope, expression: Expression, holds = true): Condition {
  const turned = (condition: Condition) => (holds ? condition : negated(condition));
  switch (expression.kind) {
    case "constant":
      return String(expression.value === holds);
    case "not":
      return conditionCode(scope, expression.operand, !holds);
    case "and":
    case "or": {
      const operands = expression.operands.map((operand) => conditionCode(scope, operand, holds));
      return (expression.kind === "and") === holds ? all(operands) : any(operands);
    }
    case "reference":
      return conditionCode(scope, expression.definition.condition, holds);
    case "succeeds":
      return turned(succeedsCode(scope, expression.command));
    case "effect":
      return turned(outcomeOf(effectOf(scope, expression.action)));
    case "type":
      return typeCondition(FILE_TYPES.filter((type) => expression.types.includes(type) === holds));
    default: {
      const code = testCode(scope, expression);
      return typeof code === "string" || "operator" in code
        ? turned(code)
        : relationCode(code, holds);
    }
  }
}

function whenCode(scope: Scope, step: When, isLast: boolean, before = "if ("): Block {
  const head = { before, condition: conditionCode(scope, step.condition), after: ") {" };
  const then = stepsCode(scope, step.then, isLast);
  const [next] = step.otherwise;
  if (!next) return [head, then, "}"];
  if (next.kind === "when" && step.otherwise.length === 1) {
    return [head, then, ...whenCode(scope, next, isLast, "} else if (")];
  }
  return [head, then, "} else {", stepsCode(scope, step.otherwise, isLast), "}"];
}

/** `isLast` says that no step follows these, so that a failure has nothing left to cancel. */
export function stepsCode(scope: Scope, steps: readonly Step[], isLast = true): Block {
  return steps.flatMap((step, index) => {
    const isFinal = isLast && index === steps.length - 1;
    if (step.kind === "when") return whenCode(scope, step, isFinal);
    const { guard = "true", code, canFail } = effectOf(scope, step);
    if (canFail && !isFinal) {
      return [{ before: "if (", condition: all([guard, negated(code)]), after: ") return;" }];
    }
    return ifThen(guard, [`${code.startsWith("(yield* ") ? code.slice(1, -1) : code};`]);
  });
}
