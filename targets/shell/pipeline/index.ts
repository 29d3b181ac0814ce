import {
  type Expression,
  type Field,
  hasEffects,
  junction,
  type NodeOf,
  operandsOf,
  type Search,
  type Step,
} from "../../../grammar/ir/index.ts";
import { findJob, hasSkip, narrowed } from "../find-command.ts";
import { printPath } from "../outputs.ts";
import type { Start } from "../starts.ts";
import { changesDirectories, isLive, refuseStaleTests } from "../steps/deferral.ts";
import { isParallelRun, type Move, movesOf } from "../steps/moves.ts";
import { pruneTest, withoutPrunes } from "../steps/prunes.ts";
import { cuttable, type Job, pipe, sequence, usingOutput } from "../syntax/jobs.ts";
import { FALSE, type Operand, TRUE } from "../syntax/operands.ts";
import { Refusal, type Unit } from "../unit.ts";
import { type Walk, walkOf } from "../walk.ts";
import { consumer, plainTerminator } from "./consumer.ts";
import { locatedEntries } from "./locate.ts";
import { deepestFirst, firstRecords, sortRecords, withoutDetours, withoutKeys } from "./records.ts";

/** `-depth` turns `-prune` off, so then children come first only by sorting. */
export const isReversed = (unit: Unit, search: Search): boolean =>
  search.childrenFirst &&
  !search.sorted &&
  (search.locate !== undefined || unit.choices.reversed === true || hasSkip(unit, search));

/** The tests that must see what the steps did inside a directory move from the walk to the steps. */
function withLateTests(unit: Unit, search: Search): Search {
  if (!isReversed(unit, search) || !changesDirectories(search) || search.limit) return search;
  // A parallel command comes after every test, and takes the whole list from xargs.
  if (search.steps.some(isParallelRun)) return search;
  const tests = operandsOf("and", search.where);
  const firstEffect = tests.findIndex(hasEffects);
  const isLate = (test: Expression, at: number): boolean =>
    isLive(test) || (firstEffect >= 0 && at > firstEffect);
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

/** What is listed for each entry: its path, after the key that it is sorted by. */
function recordOf(unit: Unit, { sorted, span }: Search): NodeOf<"print"> {
  const plain = printPath("\0", span);
  if (!sorted || sorted.key === "path") return plain;
  const key: Field = {
    kind: "field",
    name: sorted.key,
    span: sorted.span,
    ...(sorted.key === "modified" && { format: "%s" }),
  };
  // Where the separator is compared too, it must not make `a` sort after `a.b`.
  const separator = sorted.key === "name" && !unit.has("sort keys") ? "\x01/" : "/";
  return { ...plain, template: [key, separator, ...plain.template] };
}

interface Source {
  readonly job: Job;
  /** It says nothing of a reader that stops early. */
  readonly isQuiet: boolean;
}

function sourceOf(
  unit: Unit,
  search: Search,
  starts: readonly Start[],
  record: NodeOf<"print">,
): Source {
  const { locate, span } = search;
  const childrenFirst = search.childrenFirst && !search.sorted && !isReversed(unit, search);
  const walk: Walk = {
    ...walkOf(unit, { ...search, childrenFirst }, starts),
    isListing: true,
    isPiped: true,
  };
  const pruneTestOf = (inner: Walk): Operand =>
    pruneTest({ ...inner, search }, movesOf({ ...inner, search }, search.steps));
  const marked = (job: Job): Job =>
    [search.skip, search.where].some(hasEffects) ? usingOutput(job) : job;
  if (locate) {
    if (search.oneFilesystem || pruneTestOf(narrowed(walk)) !== FALSE) {
      throw new Refusal(
        "`from locate` with `prune`, `delete recursively` or `one filesystem`",
        "a list of paths has no walk to steer",
        locate.span,
      );
    }
    return {
      job: marked(sequence(starts.map((start) => locatedEntries(walk, start, record)))),
      isQuiet: false,
    };
  }
  const { job, runsCommands } = findJob(walk, (inner) => {
    const test = pruneTestOf(inner);
    const prune: Move = { kind: "prune", span };
    return test === FALSE
      ? [record]
      : [test === TRUE ? prune : { kind: "when", test, then: [prune], otherwise: [] }, record];
  });
  return { job: marked(job), isQuiet: !runsCommands };
}

/** A find for each group of start paths lists the entries, and the steps run at the end of a pipeline. */
export function pipeline(unit: Unit, written: Search, groups: readonly (readonly Start[])[]): Job {
  const search = withLateTests(unit, written);
  const { sorted, limit, span } = search;
  unit.requirePosix(
    sorted ? "`sorted`" : limit ? "`limit`" : "this search",
    (sorted ?? limit ?? search).span,
  );
  refuseStaleTests(search);
  const reverses = isReversed(unit, search);
  if (reverses)
    unit.note(
      span,
      "-depth would turn -prune off, or change a directory before it is tested, so the entries are listed first and sorted to put children first",
    );

  const merged = narrowed({
    ...walkOf(unit, search, groups.flat()),
    isMerged: groups.length > 1 || Boolean(sorted),
  });
  const moves = withoutPrunes(movesOf(merged, search.steps));
  const atOnce = !sorted && !limit && !reverses && plainTerminator(moves);
  const record = atOnce ? printPath(atOnce, span) : recordOf(unit, search);
  const sources = groups.map((starts) => sourceOf(unit, search, starts, record));
  const listing = sequence(
    sources.map(({ job }) => pipe(job, ...(reverses ? deepestFirst(unit, span) : []))),
  );
  if (atOnce) return listing;

  const drains = !sorted && !reverses && sources.some(({ isQuiet }) => !isQuiet);
  const limiting = limit && firstRecords(unit, limit.count, drains);
  const stages = withoutDetours([
    listing,
    ...(sorted ? sortRecords(unit, sorted) : []),
    ...(limiting?.stages ?? []),
    ...(sorted && sorted.key !== "path" ? withoutKeys(unit) : []),
    ...consumer(merged, moves),
  ]);
  const head = limiting ? stages.indexOf(limiting.head) : 0;
  return pipe(...stages.map((stage, at) => (at < head ? cuttable(stage) : stage)));
}
