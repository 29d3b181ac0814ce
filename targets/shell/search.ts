import { actionsOf, constant, type Search, type Step } from "../../grammar/ir/index.ts";
import { findJob, narrowed } from "./find-command.ts";
import {
  countedByLines,
  countLines,
  isBatchRun,
  postpone,
  redirectedWhole,
  truncateOutputs,
} from "./outputs.ts";
import { consumer } from "./pipeline/consumer.ts";
import { isReversed, pipeline } from "./pipeline/index.ts";
import { absoluteStart } from "./pipeline/locate.ts";
import { overlap, type Start, startOf } from "./starts.ts";
import { mayChangeFiles } from "./steps/deferral.ts";
import { isParallelRun, isStop, isWriter, movesOf } from "./steps/moves.ts";
import { command, type Job, pipe, sequence } from "./syntax/jobs.ts";
import { protectReferences } from "./tests/references.ts";
import type { Unit } from "./unit.ts";
import { walkOf } from "./walk.ts";

const isParallel = (unit: Unit, step: Step): boolean => isParallelRun(step) && unit.has("xargs -0");

const needsPipeline = (unit: Unit, search: Search): boolean =>
  Boolean(search.sorted ?? search.limit ?? search.locate) ||
  isReversed(unit, search) ||
  search.steps.some((step) => isParallel(unit, step));

/** `limit 1` and a final `stop` say the same of a search that only prints. Each system has a better one. */
function simplified(unit: Unit, search: Search): Search {
  const { steps, limit, sorted, span } = search;
  if (limit?.count === 0)
    return { ...search, limit: undefined, where: constant(false), sorted: undefined };
  const canQuit =
    unit.has("batch at -quit") && !sorted && !search.locate && search.starts.length === 1;
  if (
    canQuit &&
    limit?.count === 1 &&
    steps.every((step) => isWriter(step) && step.kind !== "printLines")
  ) {
    return { ...search, limit: undefined, steps: [...steps, { kind: "stop", span }] };
  }
  const before = steps.slice(0, -1);
  const printsOnce =
    !limit && steps.at(-1)?.kind === "stop" && before.length > 0 && before.every(isWriter);
  return printsOnce && (sorted || !unit.has("-quit"))
    ? { ...search, limit: { count: 1, span }, steps: before }
    : search;
}

function startsOf(unit: Unit, search: Search): Start[] {
  const starts = search.starts.map((value) => startOf(unit, value));
  return search.locate ? starts.map((start) => absoluteStart(unit, start)) : starts;
}

function walkJob(unit: Unit, search: Search, isPiped = false): Job {
  const starts = startsOf(unit, search);
  // A later start path must see what the steps did under an earlier one.
  const interferes = overlap(starts) && mayChangeFiles(search) && !search.sorted;
  if (starts.length > 1 && (interferes || isReversed(unit, search))) unit.choose("findPerStart");
  const groups =
    unit.choices.findPerStart || search.locate ? starts.map((start) => [start]) : [starts];
  if (search.sorted ?? search.limit) return pipeline(unit, search, groups);
  if (needsPipeline(unit, search))
    return sequence(groups.map((group) => pipeline(unit, search, [group])));
  // -quit would end only one of the finds.
  if (groups.length > 1 && actionsOf(search).some(isStop)) unit.choose("scripted");
  return sequence(
    groups.map(
      (group) =>
        findJob({ ...walkOf(unit, search, group), isPiped }, (walk) => movesOf(walk, search.steps))
          .job,
    ),
  );
}

/** The commands that carry out one search. */
export function lowerSearch(unit: Unit, written: Search): Job {
  const search = simplified(unit, written);
  protectReferences(unit, search);
  const counted = countedByLines(search);
  if (counted) return pipe(walkJob(unit, simplified(unit, counted), true), countLines(unit));
  const redirected =
    !needsPipeline(unit, search) && !unit.choices.findPerStart && redirectedWhole(unit, search);
  const whole = redirected && walkJob(unit, redirected.search);
  if (redirected && whole && whole.kind === "command")
    return { ...whole, text: (quoting) => `${whole.text(quoting)} >${redirected.file}` };

  const later = postpone(unit, search, (run) =>
    isParallel(unit, run)
      ? search.steps.some((step) => step !== run)
      : isBatchRun(run) && unit.choices.postponed === true,
  );
  const job = walkJob(unit, later.search);
  truncateOutputs(unit, later.search);
  const merged = narrowed({ ...walkOf(unit, search, startsOf(unit, search)), isMerged: true });
  return sequence([
    job,
    ...later.runs.map(({ run, list }) =>
      pipe(command(`cat ${list}`), ...consumer(merged, movesOf(merged, [run]))),
    ),
    ...later.counts.map((file) => countLines(unit, ` <${file}`)),
  ]);
}
