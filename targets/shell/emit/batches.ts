import {
  action,
  batch,
  type Operand,
  primariesOf,
  PRUNE,
  QUIT,
  REPORT_FAILURE,
  TRUE,
} from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { runsLater } from "../plan/effects.ts";
import { someTask, type Task } from "../plan/tasks.ts";
import { pipe, type Statement } from "../sh/statements.ts";
import { consumer } from "./consumer.ts";
import { walkOrder } from "./records.ts";
import { commandFor } from "./scripted.ts";
import { needEveryStatus } from "./status.ts";

/** BusyBox's xargs would stop at 32 KB, a quarter of what any find gives a command. */
const BATCH_BYTES = "128000";

/**
 * Whether xargs takes the place of an `-exec … +` that can overflow. Keeping find's status then
 * takes a subshell, which a command for other systems too is spared if it can be.
 */
function usesXargs({ context, isPiped }: Walk): boolean {
  if (context.has("batch fits") || !context.has("xargs -0") || context.chose("execBatches"))
    return false;
  if (context.chose("xargsBatches")) return true;
  return !context.isPlain && (isPiped === true || context.dialect.lacks("batch fits"));
}

/** Does the tasks, for many entries at once, to those that pass `filter`. */
export function batchOf(walk: Walk, filter: Operand, tasks: readonly Task[]): Operand {
  const { context, search, starts } = walk;
  if (!usesXargs(walk)) {
    if (context.chose("execBatches") && context.dialect.lacks("batch fits")) {
      const message = `on ${context.dialect.name}, these steps need -exec … +, which can fail past 2 MB of paths`;
      context.warn(
        "batch-limit",
        message,
        search.span,
        "give each batched step a search of its own",
      );
      needEveryStatus(context);
    }
    const words = commandFor(walk, filter, tasks);
    return { ...batch(words), isUsers: tasks.every(runsLater) && !words.includes("sh") };
  }
  // A find that is still walking would meet the files that a command makes, or miss them and fail.
  const waits = someTask(tasks, ({ kind }) => kind === "run" || kind === "replace");
  if (waits && starts.length > 1) context.need("findPerStart");
  if (!context.chose("xargsBatches"))
    context.note(
      search.span,
      "a full -exec … + can be too long to run here, so xargs makes the batches",
    );
  const steps: readonly Task[] =
    filter === TRUE ? tasks : [{ kind: "when", test: filter, then: tasks, otherwise: [] }];
  return {
    ...action("-print0"),
    feeds: waits
      ? pipe(walkOrder(context, search), consumer(walk, steps, ["-s", BATCH_BYTES]))
      : consumer(walk, steps),
  };
}

/** The stages that read what the expression lists, if it has such a batch. */
export function fedStages({ context, isPiped }: Walk, expression: Operand): Statement | undefined {
  const writers = primariesOf(expression).filter(
    (node) => node.acts && ![REPORT_FAILURE, PRUNE, QUIT].includes(node),
  );
  const stages = writers.find(({ feeds }) => feeds)?.feeds;
  if (!stages) return undefined;
  // Nothing else may write to the list.
  if (writers.length > 1) context.need(context.chose("scripted") ? "execBatches" : "scripted");
  if (!isPiped) needEveryStatus(context);
  return stages;
}
