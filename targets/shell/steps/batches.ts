import { consumer } from "../pipeline/consumer.ts";
import { walkOrder } from "../pipeline/records.ts";
import type { Job } from "../syntax/jobs.ts";
import {
  action,
  ALARM,
  batch,
  type Operand,
  primariesOf,
  PRUNE,
  QUIT,
  TRUE,
} from "../syntax/operands.ts";
import type { Walk } from "../walk.ts";
import { type Move, someMove } from "./moves.ts";
import { commandFor } from "./scripted.ts";

/** BusyBox's xargs would stop at 32 KB, a quarter of what any find gives a command. */
const BATCH_BYTES = "128000";

/**
 * Whether xargs takes the place of an `-exec … +` that can overflow. Keeping find's status then
 * takes a subshell, which a command for other systems too is spared if it can be.
 */
function usesXargs({ unit, isPiped }: Walk): boolean {
  if (unit.has("batch fits") || !unit.has("xargs -0") || unit.choices.execBatches) return false;
  return isPiped === true || unit.choices.xargsBatches === true || unit.dialect.lacks("batch fits");
}

/** Does the moves, for many entries at once, to those that pass `filter`. */
export function batchOf(walk: Walk, filter: Operand, moves: readonly Move[]): Operand {
  const { unit, search, starts } = walk;
  if (!usesXargs(walk)) {
    if (unit.choices.execBatches && unit.dialect.lacks("batch fits")) {
      const message = `on ${unit.dialect.name}, these steps need -exec … +, which can fail past 2 MB of paths`;
      unit.warn("batch-limit", message, search.span, "give each batched step a search of its own");
      unit.choose("thorough");
    }
    return batch(commandFor(walk, filter, moves));
  }
  // A find that is still walking would meet the files that a command makes, or miss them and fail.
  const waits = someMove(moves, ({ kind }) => kind === "run" || kind === "replace");
  if (waits && starts.length > 1) unit.choose("findPerStart");
  unit.note(
    search.span,
    unit.choices.xargsBatches
      ? "BusyBox would drop this batch after a failure, so xargs makes it"
      : "a full -exec … + can be too long to run here, so xargs makes the batches",
  );
  const steps: readonly Move[] =
    filter === TRUE ? moves : [{ kind: "when", test: filter, then: moves, otherwise: [] }];
  return {
    ...action("-print0"),
    feeds: waits
      ? [...walkOrder(unit, search), ...consumer(walk, steps, ["-s", BATCH_BYTES])]
      : consumer(walk, steps),
  };
}

/** The stages that read what the expression lists, if it has such a batch. */
export function fedStages({ unit, isPiped }: Walk, expression: Operand): readonly Job[] {
  const writers = primariesOf(expression).filter(
    (node) => node.acts && ![ALARM, PRUNE, QUIT].includes(node),
  );
  const stages = writers.find(({ feeds }) => feeds)?.feeds;
  if (!stages) return [];
  // Nothing else may write to the list.
  if (writers.length > 1) unit.choose(unit.choices.scripted ? "execBatches" : "scripted");
  if (!isPiped) unit.choose("thorough");
  return stages;
}
