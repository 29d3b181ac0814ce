import {
  actionsOf,
  allSteps,
  constant,
  type Field,
  hasEffects,
  junction,
  type NodeOf,
  operandsOf,
  type Search,
  type Step,
  type Template,
} from "../../grammar/ir/index.ts";
import { spellAction } from "./actions/index.ts";
import { printsPath } from "./actions/printing.ts";
import { findWords, hasSkip, narrowed } from "./find-command.ts";
import {
  AS_PRINTED,
  deepestFirst,
  eachBatch,
  firstRecords,
  sortRecords,
  withoutDetours,
  withoutKeys,
} from "./lists.ts";
import { absoluteStart, locatedEntries } from "./locate.ts";
import {
  countedByLines,
  countLines,
  isBatchRun,
  postpone,
  printPath,
  redirectedWhole,
  truncateOutputs,
} from "./outputs.ts";
import { overlap, type Start, startOf } from "./starts.ts";
import {
  changesFiles,
  hoist,
  isStop,
  isWriter,
  type Move,
  movesOf,
  runsLater,
  runsNow,
  someMove,
} from "./steps/moves.ts";
import { isVolatile } from "./steps/planner.ts";
import { pruneTest, withoutPrunes } from "./steps/prunes.ts";
import { commandFor, scriptFor } from "./steps/scripted.ts";
import { command, cuttable, INPUT, type Job, pipe, sequence, usingOutput } from "./syntax/jobs.ts";
import { action, FALSE, TRUE } from "./syntax/operands.ts";
import { outer, quote, quoteAll, type Word } from "./syntax/words.ts";
import { Refusal, type Unit } from "./unit.ts";
import { amountWord, demand } from "./values.ts";
import { type Walk, walkOf } from "./walk.ts";

const PATHS_PER_JOB = "100";

/** Lowers one search to the commands that carry it out. */
export class SearchLowering {
  private readonly unit: Unit;
  /** The files that find opens for itself, with `-fprint` and its like. */
  private readonly opened = new Set<string>();

  constructor(unit: Unit) {
    this.unit = unit;
  }

  lower(written: Search): Job {
    const { unit } = this;
    const search = this.simplified(written);
    const counted = countedByLines(search);
    if (counted) return pipe(this.lower(counted), countLines(unit));
    const redirected = this.isOneFind(search) && redirectedWhole(unit, search);
    if (redirected) return this.redirect(this.jobOf(redirected.search), redirected.file);

    const steps = allSteps(search.steps);
    const isAlone = search.steps.length === 1 && steps.length === 1;
    const isScripted =
      unit.choices.scripted ||
      !this.isOneFind(search) ||
      (steps.some((step) => step.kind === "when") &&
        steps.some((step) => step.kind === "when" && isVolatile(step.condition)));
    const batches = steps.filter(isBatchRun).length;
    const later = postpone(unit, search, (run) =>
      this.isParallel(run) ? !isAlone : isBatchRun(run) && batches > 1 && isScripted,
    );
    const job = this.jobOf(later.search);
    truncateOutputs(unit, later.search, (file) => this.opened.has(file));
    const merged = narrowed({ ...walkOf(unit, search, this.startsOf(search)), isMerged: true });
    return sequence([
      job,
      ...later.runs.map(({ run, list }) =>
        pipe(command(`cat ${list}`), ...this.consumer(merged, [run])),
      ),
      ...later.counts.map((file) => countLines(unit, ` <${file}`)),
    ]);
  }

  private isParallel(step: Step): boolean {
    return (
      step.kind === "run" &&
      step.parallel !== undefined &&
      !step.confirm &&
      this.unit.has("xargs -0")
    );
  }

  /** `limit 1` and a final `stop` say the same of a search that only prints. Each system has a better one. */
  private simplified(search: Search): Search {
    const { steps, limit, sorted, span } = search;
    if (limit?.count === 0)
      return { ...search, limit: undefined, where: constant(false), sorted: undefined };
    const canQuit =
      this.unit.has("-quit") &&
      this.unit.has("batch at -quit") &&
      !sorted &&
      !search.locate &&
      search.starts.length === 1;
    if (
      canQuit &&
      limit?.count === 1 &&
      steps.every(isWriter) &&
      !steps.some(({ kind }) => kind === "printLines")
    ) {
      return { ...search, limit: undefined, steps: [...steps, { kind: "stop", span }] };
    }
    const before = steps.slice(0, -1);
    if (
      (sorted || !this.unit.has("-quit")) &&
      !limit &&
      steps.at(-1)?.kind === "stop" &&
      before.length > 0 &&
      before.every(isWriter)
    ) {
      return { ...search, limit: { count: 1, span }, steps: before };
    }
    return search;
  }

  private startsOf(search: Search): Start[] {
    const starts = search.starts.map((value) => startOf(this.unit, value));
    return search.locate ? starts.map((start) => absoluteStart(this.unit, start)) : starts;
  }

  /** `-depth` turns `-prune` off, so then the order has to come from sorting. */
  private reverses(search: Search): boolean {
    return (
      search.childrenFirst &&
      !search.sorted &&
      (search.locate !== undefined || hasSkip(walkOf(this.unit, search, [])))
    );
  }

  private isListed(search: Search): boolean {
    return (
      Boolean(search.sorted ?? search.limit ?? search.locate) ||
      this.reverses(search) ||
      search.steps.some((step) => this.isParallel(step))
    );
  }

  private isOneFind(search: Search): boolean {
    return !this.isListed(search) && !this.unit.choices.findPerStart;
  }

  private redirect(job: Job, file: string): Job {
    return job.kind === "command"
      ? { ...job, text: (quoting) => `${job.text(quoting)} >${file}` }
      : job;
  }

  private jobOf(search: Search): Job {
    const { unit } = this;
    const starts = this.startsOf(search);
    const actions = actionsOf(search);
    // A later start path must see what the steps did under an earlier one.
    const mayChange = actions.some((step) => changesFiles(step) || step.kind === "run");
    if (
      starts.length > 1 &&
      (this.reverses(search) || (overlap(starts) && mayChange && !search.sorted))
    )
      unit.choose("findPerStart");
    const groups =
      unit.choices.findPerStart || search.locate ? starts.map((start) => [start]) : [starts];
    if (search.sorted ?? search.limit) return this.listed(search, groups);
    if (this.isListed(search)) return sequence(groups.map((group) => this.listed(search, [group])));
    // -quit would end only one of the finds.
    if (groups.length > 1 && actions.some(isStop)) unit.choose("scripted");
    return sequence(
      groups.map((group) =>
        this.find(walkOf(unit, search, group), (walk) => movesOf(walk, search.steps)),
      ),
    );
  }

  private find(
    walk: Walk,
    movesFor: (walk: Walk) => readonly Move[],
  ): Job & { kind: "command"; words: Word[] } {
    const words = findWords(walk, movesFor);
    words.forEach((word, at) => {
      if (typeof word === "string" && /^-f(print[0f]?|ls)$/.test(word))
        this.opened.add(quote(words[at + 1] ?? ""));
    });
    const locale = this.unit.choices.bytes ? "LC_ALL=C " : "";
    return { kind: "command", words, text: (quoting) => locale + quoteAll(words, quoting) };
  }

  /** A find lists the entries, and the steps run at the end of a pipeline. */
  private listed(search: Search, groups: readonly Start[][]): Job {
    const { unit } = this;
    const { sorted, limit, span } = search;
    unit.requirePosix(
      sorted ? "`sorted`" : limit ? "`limit`" : "this search",
      sorted?.span ?? limit?.span ?? span,
    );
    const reverses = this.reverses(search);
    const tests = operandsOf("and", search.where);
    const changes = actionsOf(search).some((step) => changesFiles(step) || step.kind === "run");
    const lateAt = reverses && changes && !limit ? tests.findIndex(isVolatile) : -1;
    const steps: readonly Step[] =
      lateAt < 0
        ? search.steps
        : [
            {
              kind: "when",
              condition: junction("and", tests.slice(lateAt)),
              then: search.steps,
              otherwise: [],
              span,
            },
          ];
    const selecting: Search = {
      ...search,
      where: lateAt < 0 ? search.where : junction("and", tests.slice(0, lateAt)),
    };
    if (reverses)
      unit.note(
        span,
        "-depth would turn -prune off, so the entries are listed first, and sorted to put children first",
      );

    const merged = narrowed({
      ...walkOf(unit, selecting, groups.flat()),
      isMerged: groups.length > 1 || Boolean(sorted),
    });
    const moves = movesOf(merged, steps);
    const [only] = moves;
    const printsAtOnce =
      search.locate &&
      !sorted &&
      !limit &&
      !reverses &&
      moves.length === 1 &&
      only?.kind === "print" &&
      printsPath(only) &&
      !only.to &&
      only.terminator;
    const record = this.record(search, printsAtOnce || "\0");
    const walking: Search = {
      ...selecting,
      childrenFirst: search.childrenFirst && !sorted && !reverses,
    };
    const sources = groups.map((group) =>
      this.source({ ...walkOf(unit, walking, group), isListing: true }, steps, record, search),
    );
    const listing = sequence(
      sources.map(({ job }) =>
        pipe(
          [walking.skip, walking.where].some(hasEffects) ? usingOutput(job) : job,
          ...(reverses ? deepestFirst(unit, span) : []),
        ),
      ),
    );
    if (printsAtOnce) return listing;

    const ordering = sorted ? sortRecords(unit, sorted) : [];
    const drains = !sorted && !reverses && sources.some(({ isQuiet }) => !isQuiet);
    const limiting = limit ? firstRecords(unit, limit.count, drains) : [];
    const unkeying = sorted && sorted.key !== "path" ? withoutKeys(unit) : [];
    const stages = withoutDetours([
      listing,
      ...ordering,
      ...limiting,
      ...unkeying,
      ...this.consumer(merged, withoutPrunes(moves)),
    ]);
    const head = stages.indexOf(limiting[limiting.length > 1 ? 1 : 0] ?? listing);
    return pipe(...stages.map((stage, at) => (at < head ? cuttable(stage) : stage)));
  }

  /** What is listed for each entry: its path, after the key that it is sorted by. */
  private record({ sorted, span }: Search, terminator: "\n" | "\0"): NodeOf<"print"> {
    const plain = printPath(terminator, span);
    if (!sorted || sorted.key === "path") return plain;
    const key: Field = {
      kind: "field",
      name: sorted.key,
      span: sorted.span,
      ...(sorted.key === "modified" && { format: "%s" }),
    };
    // Where the separator is compared too, it must not make `a` sort after `a.b`.
    const separator = sorted.key === "name" && !this.unit.has("sort keys") ? "\x01/" : "/";
    const template: Template = [key, separator, ...plain.template];
    return { ...plain, template };
  }

  /** `isQuiet` when it says nothing of a reader that stops early. */
  private source(
    walk: Walk,
    steps: readonly Step[],
    record: NodeOf<"print">,
    search: Search,
  ): { job: Job; isQuiet: boolean } {
    const prunes = (inner: Walk): ReturnType<typeof pruneTest> =>
      pruneTest({ ...inner, search }, movesOf({ ...inner, search }, steps));
    const [start] = walk.starts;
    if (search.locate && start) {
      if (search.oneFilesystem || prunes(narrowed(walk)) !== FALSE) {
        throw new Refusal(
          "`from locate` with `prune`, `delete recursively` or `one filesystem`",
          "a list of paths has no walk to steer",
          search.locate.span,
        );
      }
      const emit = (inner: Walk): ReturnType<typeof action> | typeof TRUE => {
        const native = spellAction(inner, record).native?.();
        return (
          native ??
          action(
            "-exec",
            ...commandFor(inner, TRUE, [record]),
            [{ kind: "syntax", code: "{}" }],
            "+",
          )
        );
      };
      return { job: locatedEntries(walk, start, emit), isQuiet: false };
    }
    const job = this.find(walk, (inner) => {
      const test = prunes(inner);
      const prune: Move = { kind: "prune", span: search.span };
      return test === FALSE
        ? [record]
        : [test === TRUE ? prune : { kind: "when", test, then: [prune], otherwise: [] }, record];
    });
    return { job, isQuiet: !job.words.includes("+") && !job.words.includes("sh") };
  }

  /** The stages that do the moves to each listed path. */
  private consumer(walk: Walk, steps: readonly Move[]): Job[] {
    const { unit } = this;
    const { where, moves } = hoist(TRUE, steps);
    const [only] = moves.length === 1 && where === TRUE ? moves : [];
    if (moves.length === 0 && where === TRUE) return [command("cat >/dev/null")];
    if (only?.kind === "print" && printsPath(only) && !only.to && only.terminator)
      return only.terminator === "\n" ? [AS_PRINTED] : [];
    if (only?.kind === "run" && only.parallel !== undefined)
      return this.parallel(walk, only, only.parallel);
    const readsInput = someMove(
      steps,
      (move) => runsNow(move) || (move.kind === "run" && move.confirm),
    );
    const words = readsInput
      ? scriptFor(walk, where, moves, { input: INPUT })
      : commandFor(walk, where, moves);
    return eachBatch(unit, words, [], readsInput);
  }

  private parallel(
    walk: Walk,
    run: NodeOf<"run">,
    width: NonNullable<NodeOf<"run">["parallel"]>,
  ): Job[] {
    const { unit } = this;
    const jobs: Word =
      width === "auto" ? [outer("$(getconf _NPROCESSORS_ONLN)")] : amountWord(unit, width);
    if (typeof width === "object" && width.value.kind === "parameter") {
      const { name } = width.value;
      unit.define(`positive ${name}`, "positive", () => [
        demand(`[ ${quote(jobs)} -gt 0 ]`, name, "must be 1 or more"),
      ]);
    }
    const [move] = movesOf(walk, [{ ...run, parallel: undefined }]);
    if (!move) return [];
    // A command that exits 255 would make xargs give up, so each runs under a shell that exits 1.
    const words = runsLater(move)
      ? commandFor(walk, TRUE, [move])
      : scriptFor(walk, TRUE, [move], { isSingle: true });
    return eachBatch(unit, words, ["-n", runsLater(move) ? PATHS_PER_JOB : "1", "-P", jobs]);
  }
}
