import { warning } from "../../grammar/diagnostics.ts";
import {
  and,
  hasEffects,
  isBatched,
  junction,
  not,
  operandsOf,
  or,
  someExpression,
} from "../../grammar/ir/index.ts";
import type { Action, Expression, Glob, NodeOf, Step } from "../../grammar/ir/index.ts";
import { isSameShape } from "../optimizer/equality.ts";
import { outcomesOf } from "../../grammar/ir/type-sets.ts";
import { refuse } from "../reader/meaning/failures.ts";
import type { Reader } from "../reader/meaning/reader.ts";

type Steps = readonly Step[];

const NONE: Steps = [];
const MAX_STEPS = 500;

/** Programs that are run for their answer. */
const PREDICATES = /^(?:test|\[|[ef]?grep|cmp|diff|expr|sh|bash)$/;

const holdsAction = (expression: Expression): boolean =>
  someExpression(expression, ({ kind }) => kind === "effect");

/** A step that ends its entry's steps when it fails. */
const canFail = (action: Action): boolean =>
  ["delete", "replace", "move", "copy"].includes(action.kind) ||
  (action.kind === "run" && !isBatched(action.command));

const sizeOf = (steps: Steps): number =>
  steps.reduce(
    (sum, step) =>
      sum + 1 + (step.kind === "when" ? sizeOf(step.then) + sizeOf(step.otherwise) : 0),
    0,
  );

/** Steps that do what find does with an expression that holds actions. */
export function stepsOf(whole: Expression, reader: Reader): Steps {
  /** `known` holds for every entry that gets here. */
  function lower(expression: Expression, then: Steps, otherwise: Steps, known: Expression): Steps {
    if (sizeOf(then) + sizeOf(otherwise) > MAX_STEPS)
      refuse("these actions branch in more ways than a query can list", reader.find);
    if (!holdsAction(expression)) return when(expression, then, otherwise);
    const mayEnd = someExpression(
      expression,
      (node) => node.kind === "effect" && canFail(node.action),
    );
    if (then === otherwise && then.length > 0 && !mayEnd)
      return [...lower(expression, NONE, NONE, known), ...then];
    if (expression.kind === "effect")
      return act(expression.action, then, reachable(otherwise, known));
    if (expression.kind === "not") return lower(expression.operand, otherwise, then, known);
    if (expression.kind !== "and" && expression.kind !== "or")
      return when(expression, then, otherwise);

    const { kind, operands } = expression;
    if (operands.length > MAX_STEPS)
      refuse("there are more actions here than a query can list", reader.find);
    const cut = Math.max(1, operands.findIndex(holdsAction));
    const [first, rest] = [
      junction(kind, operands.slice(0, cut)),
      junction(kind, operands.slice(cut)),
    ];
    if (kind === "or") return lower(first, then, lower(rest, then, otherwise, known), known);
    return lower(first, lower(rest, then, otherwise, and(known, first)), otherwise, known);
  }

  function act(action: Action, then: Steps, otherwise: Steps): Steps {
    if (action.kind === "stop") return [action];
    if (action.kind === "run" && action.ignoreFailure) return runAsTest(action, then, otherwise);
    if (canFail(action) && otherwise.length > 0) {
      const message =
        "when this fails, find goes on to what follows, and the query goes on to the next entry";
      reader.warn(warning("failure-ends-steps", message, action.span));
    }
    return [action, ...then];
  }

  return lower(whole, NONE, NONE, and());
}

function runAsTest(run: NodeOf<"run">, then: Steps, otherwise: Steps): Steps {
  const { command, span } = run;
  const isPlain = !run.fromParent && !run.confirm;
  const program = command.kind === "words" ? command.words[0]?.[0] : undefined;
  const isPredicate = typeof program === "string" && PREDICATES.test(program.replace(/.*\//, ""));
  if (otherwise.length === 0 && !(isPlain && isPredicate && then.length > 0)) return [run, ...then];
  if (!isPlain) refuse("a query cannot branch on the failure of -ok or -execdir", run);
  return when({ kind: "succeeds", command, span }, then, otherwise);
}

function when(condition: Expression, then: Steps, otherwise: Steps): Steps {
  if (condition.kind === "constant") return condition.value ? then : otherwise;
  if (!hasEffects(condition) && isSameShape(then, otherwise)) return then;
  if (then.length === 0 && otherwise.length > 0) return when(not(condition), otherwise, then);
  const [inner, other] = [soleWhen(then), soleWhen(otherwise)];
  if (inner && isSameShape(inner.otherwise, otherwise))
    return when(and(condition, inner.condition), inner.then, otherwise);
  if (other && isSameShape(other.then, then))
    return when(or(condition, other.condition), then, other.otherwise);
  return [{ kind: "when", condition, then, otherwise, span: condition.span }];
}

export function soleWhen([first, ...others]: Steps): NodeOf<"when"> | undefined {
  return first?.kind === "when" && others.length === 0 ? first : undefined;
}

/** The steps, less the branches that an entry which meets `known` cannot take. */
function reachable(steps: Steps, known: Expression): Steps {
  const branch = soleWhen(steps);
  if (!branch || hasEffects(branch.condition) || !excludes(known, branch.condition)) return steps;
  return reachable(branch.otherwise, known);
}

function excludes(one: Expression, other: Expression): boolean {
  if (outcomesOf(and(one, other)).ifTrue === 0) return true;
  const endings = (expression: Expression): string[][] =>
    operandsOf("and", expression).flatMap((test) =>
      test.kind === "glob" && test.subject === "name" ? [test.globs.map(endingOf)] : [],
    );
  const overlap = (a: string, b: string): boolean => a.endsWith(b) || b.endsWith(a);
  return endings(one).some((ours) =>
    endings(other).some((theirs) => !ours.some((a) => theirs.some((b) => overlap(a, b)))),
  );
}

function endingOf(glob: Glob): string {
  const last = glob.at(-1);
  return last?.kind === "text" ? last.text.toLowerCase() : "";
}
