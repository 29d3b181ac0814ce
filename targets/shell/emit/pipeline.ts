import {
  actionsOf,
  type Expression,
  hasEffects,
  junction,
  type NodeOf,
  operandsOf,
  type Search,
  type Step,
  traitsOf,
} from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { findJob, hasSkip, narrowed } from "../find/command.ts";
import { FALSE, type Operand, TRUE } from "../find/operands.ts";
import { overlap, type Start } from "../find/starts.ts";
import { type Walk, walkOf } from "../find/walk.ts";
import { refuseStaleTests } from "../plan/deferral.ts";
import {
  changesDirectories,
  isLive,
  isParallelRun,
  makesEntries,
  mayChangeFiles,
} from "../plan/effects.ts";
import { layoutOf } from "../plan/layout.ts";
import { pruneTest, withoutPrunes } from "../plan/prunes.ts";
import { type Task, tasksOf } from "../plan/tasks.ts";
import { list, pipe, type Statement } from "../sh/statements.ts";
import { isListed, listedEntries } from "./listed.ts";
import { walkOrder, withoutDetours } from "./records.ts";

/** Steps that make entries get their list only once the walk is over, so that it meets none of them. */
export const listsFirst = (search: Search): boolean => actionsOf(search).some(makesEntries);

/** `-depth` turns `-prune` off, so then children come first only by sorting. */
export const isReversed = (context: Context, search: Search): boolean =>
  search.childrenFirst &&
  !search.sorted &&
  !listsFirst(search) &&
  (isListed(search) || context.chose("reversed") || hasSkip(context, search));

const isContentTest = (test: Expression): boolean =>
  (test.kind === "not" ? test.operand : test).kind === "contains";

/** Which of `where`'s tests are left to the steps. */
function lateness(context: Context, search: Search): (test: Expression, at: number) => boolean {
  // A parallel command comes after every test, and takes the whole list from xargs.
  if (search.limit || search.exceptFirst || search.steps.some(isParallelRun)) return () => false;
  const firstEffect = operandsOf("and", search.where).findIndex(hasEffects);
  // These must see what the steps did inside a directory.
  if (isReversed(context, search) && changesDirectories(search))
    return (test, at) => isLive(test) || (firstEffect >= 0 && at > firstEffect);
  // There one grep reads a whole batch of listed files.
  const mayWait = isListed(search) && firstEffect < 0 && !(search.sorted && mayChangeFiles(search));
  return (test) => mayWait && isContentTest(test);
}

function withLateTests(context: Context, search: Search): Search {
  const tests = operandsOf("and", search.where);
  const isLate = lateness(context, search);
  if (!tests.some(isLate)) return search;
  const condition = junction("and", tests.filter(isLate));
  const steps: Step[] = [
    { kind: "when", condition, then: search.steps, otherwise: [], span: search.span },
  ];
  return {
    ...search,
    where: junction(
      "and",
      tests.filter((test, at) => !isLate(test, at)),
    ),
    steps,
  };
}

interface Source {
  readonly job: Statement;
  /** It says nothing of a reader that stops early. */
  readonly isQuiet: boolean;
}

function sourceOf(
  context: Context,
  search: Search,
  starts: readonly Start[],
  record: NodeOf<"print">,
): Source {
  const { span } = search;
  const childrenFirst =
    search.childrenFirst && !search.sorted && !listsFirst(search) && !isReversed(context, search);
  const walk: Walk = {
    ...walkOf(context, { ...search, childrenFirst }, starts),
    isListing: true,
    isPiped: true,
  };
  const pruneTestOf = (inner: Walk): Operand =>
    pruneTest({ ...inner, search }, tasksOf({ ...inner, search }, search.steps));
  if (isListed(search)) {
    if (search.oneFilesystem || pruneTestOf(narrowed(walk)) !== FALSE) {
      throw new Refusal(
        `\`from ${search.git ? "git" : "locate"}\` with \`prune\`, \`delete recursively\` or \`one filesystem\``,
        "a list of paths has no walk to steer",
        (search.git ?? search.locate ?? search).span,
      );
    }
    return { job: listedEntries(walk, record), isQuiet: false };
  }
  const { job, runsPrograms } = findJob(walk, (inner) => {
    const test = pruneTestOf(inner);
    const prune: Task = { kind: "prune", span };
    if (test === FALSE) return [record];
    return [test === TRUE ? prune : { kind: "when", test, then: [prune], otherwise: [] }, record];
  });
  return { job, isQuiet: !runsPrograms };
}

/** Sorting must bring a directory that moves after all that is inside it. */
function refuseEarlyMove(search: Search): void {
  const { sorted, types, depth } = search;
  const moving = actionsOf(search).find((step) => traitsOf(step).entry === "moved");
  const isDeepestFirst = sorted?.key === "path" && sorted.descending;
  const isOneLevel = depth.max !== undefined && depth.min === depth.max;
  if (!moving || !sorted || !types.includes("directory") || isDeepestFirst || isOneLevel) return;
  const reason =
    "a directory would have to wait for the matches inside it; add a test such as `depth = 1`";
  throw new Refusal("moving directories in this order", reason, moving.span);
}

/** A find for each group of start paths lists the entries, and the steps run at the end of a pipeline. */
export function pipeline(
  context: Context,
  written: Search,
  groups: readonly (readonly Start[])[],
): Statement {
  const search = withLateTests(context, written);
  const { sorted, limit, exceptFirst, span } = search;
  context.requirePosix(
    sorted ? "`sorted`" : limit ? "`limit`" : "this search",
    (sorted ?? limit ?? search).span,
  );
  refuseStaleTests(search);
  refuseEarlyMove(search);
  const reverses = isReversed(context, search);
  if (reverses && hasSkip(context, search))
    context.note(
      span,
      "-depth would turn -prune off, so the entries are sorted to put children first",
    );
  const waits = listsFirst(search) && !sorted;
  if (waits)
    context.note(
      span,
      "sort holds the list back until the walk is over, so that no entry is met twice",
    );

  const starts = groups.flat();
  const merged = narrowed({
    ...walkOf(context, search, starts),
    isMerged: groups.length > 1 || Boolean(sorted),
  });
  const tasks = withoutPrunes(tasksOf(merged, search.steps));
  const { format, record, keys, filters, where, rest, ...edits } = layoutOf(
    merged,
    tasks,
    reverses,
  );
  const isLines = format.terminator === "\n" && context.isPlain;
  context.shape =
    (search.git && "git") ?? (search.locate && "locate") ?? (isLines ? "lines" : "list");
  const sources = groups.map((group) => sourceOf(context, { ...search, where }, group, record));
  const listing = pipe(
    list(...sources.map(({ job }) => pipe(job, reverses && walkOrder(context, search)))),
    ...filters,
    waits && walkOrder(context, search, overlap(starts)),
  );
  // sort has read everything before it writes, so reading on to its end costs little.
  const drains = Boolean(sorted) || reverses || waits || sources.some(({ isQuiet }) => !isQuiet);
  const ending = { except: exceptFirst?.count, limit: limit?.count, drains, ...edits };
  const ordered = pipe(listing, format.opening, sorted && format.sorted(keys, sorted.span));
  return withoutDetours(pipe(format.ended(ordered, ending), rest));
}
