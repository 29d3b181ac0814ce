import { Refusal } from "../context.ts";
import { all, any, FALSE, holds, negate, type Operand, TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { isPrune, isWriter } from "./effects.ts";
import { someTask, type Task } from "./tasks.ts";

/** True of the entries that reach a `prune`, for steps that run where they cannot steer the walk. */
export function pruneTest(walk: Walk, tasks: readonly Task[]): Operand {
  const { sorted, span } = walk.search;
  const last = tasks.findLastIndex((task) => someTask([task], isPrune));
  const isUncertain = (task: Task): boolean =>
    task.kind === "when" ? holds(task.test, "acts") : !sorted && !isWriter(task) && !isPrune(task);
  const tests = tasks.slice(0, last + 1).map((task, at) => {
    if (
      (task.kind === "when" && holds(task.test, "acts")) ||
      (at < last && !isPrune(task) && !someTask([task], isPrune) && someTask([task], isUncertain))
    ) {
      throw new Refusal(
        "a `prune` that depends on how a command went",
        "these steps run apart from the walk",
        span,
      );
    }
    if (task.kind !== "when") return isPrune(task) ? TRUE : FALSE;
    return any([
      all([task.test, pruneTest(walk, task.then)]),
      all([negate(task.test), pruneTest(walk, task.otherwise)]),
    ]);
  });
  return any(tests);
}

export const withoutPrunes = (tasks: readonly Task[]): Task[] =>
  tasks.flatMap((task): Task[] => {
    if (task.kind !== "when") return isPrune(task) ? [] : [task];
    const [then, otherwise] = [withoutPrunes(task.then), withoutPrunes(task.otherwise)];
    return then.length + otherwise.length > 0 || holds(task.test, "acts")
      ? [{ ...task, then, otherwise }]
      : [];
  });

/** Printing does not mind whether the directory is entered, so `prune` can come first, and the printing be batched. */
export function prunesFirst(tasks: readonly Task[]): readonly Task[] {
  const at = tasks.findIndex((task) => !isWriter(task));
  const prune = tasks[at];
  return prune && isPrune(prune) ? [prune, ...tasks.toSpliced(at, 1)] : tasks;
}
