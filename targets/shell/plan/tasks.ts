import {
  type Action,
  type Command,
  fieldsOf,
  isLiveField,
  type NodeOf,
  type Step,
} from "../../../grammar/ir/index.ts";
import { printsPath } from "../actions/printing.ts";
import { needsEditing } from "../actions/replace.ts";
import { all, any, FALSE, holds, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import { isAnchor } from "../find/starts.ts";
import { isOneOf, matchingStarts, type Walk } from "../find/walk.ts";
import { lowerCondition } from "../predicates/index.ts";
import { typeTest } from "../predicates/types.ts";
import { runsLater } from "./effects.ts";

export interface Branch {
  readonly kind: "when";
  readonly test: Operand;
  readonly then: readonly Task[];
  readonly otherwise: readonly Task[];
}

/** A step whose conditions are lowered, and whose action applies to every entry that reaches it. */
export type Task = Action | Branch;

function branch(
  test: Operand,
  then: readonly Task[],
  otherwise: readonly Task[] = [],
): readonly Task[] {
  if (test.kind === "constant") return test.value ? then : otherwise;
  if (then.length === 0 && otherwise.length > 0) return branch(negate(test), otherwise);
  return then.length === 0 && !holds(test, "acts") ? [] : [{ kind: "when", test, then, otherwise }];
}

/** True of `.`, `..` and `/`, which are left alone. */
function anchorTest(walk: Walk): Operand {
  const starts = matchingStarts(walk);
  if (!walk.types.includes("directory")) return FALSE;
  return starts.some(({ name }) => name === undefined)
    ? any([primary("-name", "."), primary("-name", ".."), primary("-name", "/")])
    : isOneOf(walk, starts.filter(isAnchor));
}

function deletion(walk: Walk, step: NodeOf<"delete">): readonly Task[] {
  const starts = matchingStarts(walk);
  const directory = typeTest(walk, ["directory"]);
  if (directory === FALSE || !step.recursive) return branch(negate(anchorTest(walk)), [step]);
  const isPassedOver = all([starts.every(isAnchor) ? TRUE : directory, isOneOf(walk, starts)]);
  const isEntered = walk.search.childrenFirst && !walk.search.sorted;
  return branch(negate(isPassedOver), [
    ...(isEntered ? [] : [{ kind: "prune", span: step.span } as const]),
    step,
  ]);
}

/** A batch of one is a batch too, and has only one parent. */
function oneAtATime(command: Command): Command {
  const single = (template: Extract<Command, { kind: "shell" }>["script"]): typeof template =>
    template.map((part) =>
      typeof part !== "string" && part.kind === "paths"
        ? { kind: "field", name: "path", span: part.span }
        : part,
    );
  return command.kind === "words"
    ? { ...command, words: command.words.map(single) }
    : { ...command, script: single(command.script) };
}

function running({ context }: Walk, step: NodeOf<"run">): Task {
  if (step.parallel !== undefined && !context.has("xargs -0")) {
    context.warn(
      "not-parallel",
      `on ${context.dialect.name}, xargs has no -P, so the commands run one at a time`,
      step.span,
    );
  }
  const parallel = context.has("xargs -0") ? step.parallel : undefined;
  return { ...step, parallel, command: step.fromParent ? oneAtATime(step.command) : step.command };
}

function tasksOfStep(walk: Walk, step: Step): readonly Task[] {
  switch (step.kind) {
    case "when":
      return branch(
        lowerCondition(walk, step.condition),
        tasksOf(walk, step.then),
        tasksOf(walk, step.otherwise),
      );
    case "delete":
      return deletion(walk, step);
    case "replace":
      return branch(needsEditing(walk, step), [step]);
    case "move":
    case "rename":
      return branch(negate(anchorTest(walk)), [step]);
    case "printLines":
      return branch(typeTest(walk, ["file"]), [step]);
    case "run":
      return [running(walk, step)];
    case "prune":
      return (walk.search.childrenFirst && !walk.search.sorted) || !walk.types.includes("directory")
        ? []
        : [step];
    case "print":
    case "list":
    case "copy":
    case "count":
    case "total":
    case "stop":
      return [step];
  }
}

export function tasksOf(walk: Walk, steps: readonly Step[]): Task[] {
  const tasks = steps.flatMap((step) => tasksOfStep(walk, step));
  const stop = tasks.findIndex(({ kind }) => kind === "stop");
  return stop < 0 ? tasks : tasks.slice(0, stop + 1);
}

export const everyTask = (tasks: readonly Task[]): Task[] =>
  tasks.flatMap((task) =>
    task.kind === "when" ? [task, ...everyTask(task.then), ...everyTask(task.otherwise)] : [task],
  );

export const someTask = (tasks: readonly Task[], predicate: (task: Task) => boolean): boolean =>
  everyTask(tasks).some(predicate);

/** It runs a command of the user's there and then, which may do anything. */
export const runsNow = (task: Task): boolean =>
  (task.kind === "run" && !runsLater(task)) || (task.kind === "when" && holds(task.test, "acts"));

/** It may end the entry's steps with nothing wrong. */
export const mayDecline = (task: Task): boolean =>
  task.kind === "run" && !runsLater(task) && (task.confirm || task.ignoreFailure);

export const needsMetadata = (task: Task): boolean =>
  task.kind === "list" || (task.kind !== "when" && fieldsOf(task).some(isLiveField));

/** The one task, if all that the tasks do is print to standard output. */
export function lonePrint([only, ...others]: readonly Task[]): NodeOf<"print"> | undefined {
  return only?.kind === "print" && others.length === 0 && !only.to ? only : undefined;
}

/** What ends each path, if all that the tasks do is print paths to standard output. */
export function pathTerminator(tasks: readonly Task[]): "\n" | "\0" | undefined {
  const only = lonePrint(tasks);
  return (only && printsPath(only) && only.terminator) || undefined;
}

/** Moves a lone `when` with no `else` into the condition that leads to it. */
export function hoist(
  where: Operand,
  tasks: readonly Task[],
): { where: Operand; tasks: readonly Task[] } {
  const [only, ...others] = tasks;
  if (only?.kind !== "when" || others.length > 0 || only.otherwise.length > 0)
    return { where, tasks };
  return hoist(all([where, only.test]), only.then);
}
