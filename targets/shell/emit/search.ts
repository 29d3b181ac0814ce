import {
  actionsOf,
  constant,
  hasEffects,
  junction,
  type Needle,
  operandsOf,
  type Search,
  type Step,
} from "../../../grammar/ir/index.ts";
import { isNativePrint } from "../actions/printing.ts";
import type { Context } from "../context.ts";
import { findJob, narrowed } from "../find/command.ts";
import { overlap, type Start, startOf } from "../find/starts.ts";
import { type Walk, walkOf } from "../find/walk.ts";
import { isParallelRun, isStop, isWriter, mayChangeFiles } from "../plan/effects.ts";
import { inBytes, lineFilters } from "../plan/layout.ts";
import { protectReferences } from "../plan/references.ts";
import { type Task, tasksOf } from "../plan/tasks.ts";
import { command, list, pipe, redirect, type Statement } from "../sh/statements.ts";
import { consumer } from "./consumer.ts";
import { lineEditor } from "./line-editors.ts";
import { isListed, sharesLoop } from "./listed.ts";
import { absoluteStart } from "./locate.ts";
import {
  isBatchRun,
  postpone,
  redirectedWhole,
  summedByLines,
  summing,
  truncateOutputs,
} from "./outputs.ts";
import { isReversed, listsFirst, pipeline } from "./pipeline.ts";

const isParallel = (context: Context, step: Step): boolean =>
  isParallelRun(step) && context.has("xargs -0");

function needsPipeline(context: Context, search: Search, starts: readonly Start[]): boolean {
  const walk = narrowed(walkOf(context, search, starts));
  const [only, ...others] = search.steps;
  const print = only?.kind === "print" && others.length === 0 && !only.to ? only : undefined;
  const editsLines =
    print !== undefined &&
    context.isPlain &&
    ((!isNativePrint(walk, print) && lineEditor(walk, print) !== undefined) ||
      lineFilters(walk).size > 0);
  const humanizes =
    print !== undefined && context.has("posix") && inBytes(walk, print) !== undefined;
  return (
    Boolean(search.sorted ?? search.limit) ||
    isListed(search) ||
    listsFirst(search) ||
    isReversed(context, search) ||
    editsLines ||
    humanizes ||
    search.steps.some((step) => isParallel(context, step))
  );
}

/** `print lines` and `replace` pass over a file without the text, so `where` need not look for it too. */
function withoutRepeatedTest(search: Search): Search {
  const [only, ...others] = search.steps;
  const isDecisive =
    !search.limit && !search.exceptFirst && others.length === 0 && !hasEffects(search.where);
  if (!isDecisive || (only?.kind !== "printLines" && only?.kind !== "replace")) return search;
  const spelled = (needle: Needle): string =>
    JSON.stringify(needle, (key, value: unknown) => (key === "span" ? 0 : value));
  const tests = operandsOf("and", search.where).filter(
    (test) => test.kind !== "contains" || spelled(test.needle) !== spelled(only.needle),
  );
  return { ...search, where: junction("and", tests) };
}

/** `limit 1` and a final `stop` say the same of a search that only prints. Each system has a better one. */
function simplified(context: Context, search: Search): Search {
  const { steps, limit, sorted, span } = search;
  if (limit?.count === 0)
    return {
      ...search,
      limit: undefined,
      exceptFirst: undefined,
      where: constant(false),
      sorted: undefined,
    };
  const canQuit =
    context.has("batch at -quit") && !sorted && !isListed(search) && search.starts.length === 1;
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
  return printsOnce && (sorted || !context.has("-quit"))
    ? { ...search, limit: { count: 1, span }, steps: before }
    : search;
}

function startsOf(context: Context, search: Search): Start[] {
  const starts = search.starts.map((value) => startOf(context, value));
  return search.locate ? starts.map((start) => absoluteStart(context, start)) : starts;
}

function walkJob(context: Context, search: Search, isPiped = false): Statement {
  const starts = startsOf(context, search);
  const isOneList = Boolean(search.sorted) || listsFirst(search);
  // A later start path must see what the steps did under an earlier one.
  const interferes = overlap(starts) && mayChangeFiles(search) && !isOneList;
  if (starts.length > 1 && (interferes || isReversed(context, search)))
    context.need("findPerStart");
  const isApart =
    context.chose("findPerStart") || (isListed(search) && !sharesLoop(search, starts));
  const groups = isApart ? starts.map((start) => [start]) : [starts];
  if (isOneList || search.limit) return pipeline(context, search, groups);
  if (needsPipeline(context, search, starts))
    return list(...groups.map((group) => pipeline(context, search, [group])));
  // -quit would end only one of the finds.
  if (groups.length > 1 && actionsOf(search).some(isStop)) context.need("scripted");
  const tasksFor = (walk: Walk): Task[] => tasksOf(walk, search.steps);
  return list(
    ...groups.map((group) => findJob({ ...walkOf(context, search, group), isPiped }, tasksFor).job),
  );
}

/** The commands that carry out one search. */
export function searchJob(context: Context, written: Search): Statement {
  const search = simplified(context, withoutRepeatedTest(written));
  const starts = startsOf(context, search);
  protectReferences(context, search);
  const summed = summedByLines(context, search);
  if (summed) {
    const lines = walkJob(context, simplified(context, summed.search), true);
    if (context.shape === "find") context.shape = "lines";
    return pipe(lines, summing(context, summed.sum));
  }
  const isOneFind = !needsPipeline(context, search, starts) && !context.chose("findPerStart");
  const redirected = isOneFind ? redirectedWhole(context, search) : undefined;
  const whole = redirected && walkJob(context, redirected.search);
  if (redirected && whole?.kind === "command") return redirect(whole, ">", redirected.file);

  const later = postpone(context, search, (run) =>
    isParallel(context, run)
      ? search.steps.some((step) => step !== run)
      : isBatchRun(run) && context.chose("postponed"),
  );
  const job = walkJob(context, later.search);
  truncateOutputs(context, later.search);
  const merged = narrowed({ ...walkOf(context, search, starts), isMerged: true });
  return list(
    job,
    ...later.runs.map(({ run, file }) =>
      pipe(command("cat", file), consumer(merged, tasksOf(merged, [run]))),
    ),
    ...later.sums.map(({ sum, file }) => summing(context, sum, file)),
  );
}
