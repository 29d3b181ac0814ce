import {
  FILE_TYPES,
  type Action,
  type Expression,
  type PathValue,
  type Step,
  type When,
} from "../../grammar/ir/index.ts";
import { runCode, succeedsCode } from "./commands.ts";
import { containsCondition, editCode, lineTestCode } from "./needles.ts";
import type { Scope } from "./scope.ts";
import { all, any, ifThen, negated, stringLiteral, type Block, type Condition } from "./syntax.ts";
import { templateCode } from "./templates.ts";
import { relationCode, testCode, typeCondition } from "./tests.ts";
import { unsupported } from "./unsupported.ts";
import { pathCode } from "./values.ts";

interface Effect {
  /** Without this there is nothing to do, and all is well. */
  readonly guard?: Condition;
  readonly code: string;
  /** The code's value says whether it went well. */
  readonly canFail?: boolean;
}

/** The name of the rules that `delete recursively` shares with the walk. */
export const BOUNDS = "bounds";

function outputCode(scope: Scope, to: PathValue | undefined): string {
  if (!to) return "search";
  const path = pathCode(scope, to);
  if (scope.dryRun)
    return scope.constant("output", scope.call("pretendOutput", "search", path), "effects");
  const open = scope.constant("open", scope.call("outputFiles", "search"), "effects");
  return scope.constant("output", `${open}(${path})`, "effects");
}

function effectOf(scope: Scope, action: Action): Effect {
  switch (action.kind) {
    case "print": {
      const end = action.terminator === "\n" ? "" : `, ${stringLiteral(action.terminator)}`;
      return {
        code: `${outputCode(scope, action.to)}.print(${templateCode(scope, action.template)}${end})`,
      };
    }
    case "printLines": {
      const values = [lineTestCode(scope, action.needle), outputCode(scope, action.to)];
      const code = scope.wait(scope.call("printLines", "entry", ...values));
      return { guard: containsCondition(scope, action.needle), code };
    }
    case "list": {
      const line = scope.call("listing", "entry", scope.read("stat"), scope.read("linkText"));
      return { code: `${outputCode(scope, action.to)}.print(${line})` };
    }
    case "count": {
      const count = scope.declare("let", "count", "0");
      scope.endings.counts.push(`search.print(String(${count}));`);
      return { code: `${count}++` };
    }
    case "delete": {
      scope.mayHaveDeleted = true;
      const remove = scope.dryRun ? "pretendRemove" : "remove";
      if (!action.recursive) return { code: scope.call(remove, "entry"), canFail: true };
      const task = scope.call(
        "removeTree",
        "entry",
        BOUNDS,
        ...(scope.dryRun ? [scope.use(remove)] : []),
      );
      return { code: scope.wait(task), canFail: true };
    }
    case "run":
      return { code: runCode(scope, action), canFail: true };
    case "replace": {
      const guard = containsCondition(scope, action.needle);
      if (scope.dryRun) return { guard, code: scope.call("pretendRewrite", "entry") };
      const edit = editCode(scope, action.needle, action.replacement);
      return { guard, code: scope.wait(scope.call("rewrite", "entry", edit)), canFail: true };
    }
    case "move":
    case "copy":
    case "rename":
    case "total":
      return unsupported(`\`${action.kind}\``, action.span);
    case "prune":
      return { code: "entry.pruned = true" };
    case "stop":
      return { code: scope.call("stop") };
  }
}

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
    case "effect": {
      const { guard, code, canFail } = effectOf(scope, expression.action);
      return turned(any([guard ? negated(guard) : "false", canFail ? code : `(${code}, true)`]));
    }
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
