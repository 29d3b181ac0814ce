import {
  type Action,
  actionsOf,
  conditionsOf,
  hasEffects,
  isBatched,
  type NodeOf,
  type PathValue,
  type Search,
  type Span,
  type Step,
} from "../../grammar/ir/index.ts";
import { changesFiles, isWriter } from "./steps/moves.ts";
import { command, type Job, pipe } from "./syntax/jobs.ts";
import { quote } from "./syntax/words.ts";
import type { Unit } from "./unit.ts";
import { pathWord } from "./values.ts";

export const mapActions = (steps: readonly Step[], change: (action: Action) => Step): Step[] =>
  steps.map((step) =>
    step.kind === "when"
      ? {
          ...step,
          then: mapActions(step.then, change),
          otherwise: mapActions(step.otherwise, change),
        }
      : change(step),
  );

export const printPath = (
  terminator: "\n" | "\0",
  span: Span,
  to?: PathValue,
): NodeOf<"print"> => ({
  kind: "print",
  template: [{ kind: "field", name: "path", span }],
  terminator,
  to,
  span,
});

const tally = (span: Span, to?: PathValue): Action => ({
  kind: "print",
  template: [],
  terminator: "\n",
  to,
  span,
});

/** BSD's wc pads its number. */
export const countLines = (unit: Unit, input = ""): Job =>
  unit.has("head -z")
    ? command(`wc -l${input}`)
    : pipe(command(`wc -l${input}`), command("tr -d ' '"));

/** A file in the temporary directory, as the IR names files. It starts out empty. */
function temporaryPath(unit: Unit, wanted: string, span: Span): PathValue {
  const name = `/${unit.claim(wanted)}`;
  unit.parameters.set("/", unit.temporaryDirectory());
  return { home: false, text: [{ kind: "parameter", name: "/", type: "text", span }, name], span };
}

const runsCommands = (search: Search): boolean =>
  conditionsOf(search).some(hasEffects) || actionsOf(search).some(({ kind }) => kind === "run");

/** The search with its one `count` as a line for each entry, if counting its output is all there is to do. */
export function countedByLines(search: Search): Search | undefined {
  const actions = actionsOf(search);
  const isOnlyOutput =
    actions.filter(({ kind }) => kind === "count").length === 1 &&
    !actions.some((step) => isWriter(step) || changesFiles(step));
  if (!isOnlyOutput || runsCommands(search)) return undefined;
  return {
    ...search,
    steps: mapActions(search.steps, (step) => (step.kind === "count" ? tally(step.span) : step)),
  };
}

/** The search writing to standard output, and the one file that all its output was for. */
export function redirectedWhole(
  unit: Unit,
  search: Search,
): { search: Search; file: string } | undefined {
  const actions = actionsOf(search);
  const files = new Set(actions.filter(isWriter).map(({ to }) => to && quote(pathWord(unit, to))));
  const [file] = files;
  if (
    files.size !== 1 ||
    file === undefined ||
    runsCommands(search) ||
    actions.some(({ kind }) => kind === "count")
  )
    return undefined;
  return {
    file,
    search: {
      ...search,
      steps: mapActions(search.steps, (step) =>
        isWriter(step) ? { ...step, to: undefined } : step,
      ),
    },
  };
}

export interface Postponed {
  readonly search: Search;
  /** Each `count`'s file, which has a line for each entry. */
  readonly counts: readonly string[];
  /** Each command that runs after the walk, with the file that lists its paths. */
  readonly runs: readonly { readonly run: NodeOf<"run">; readonly list: string }[];
}

/** Turns `count`, and the commands that `isPostponed` picks, into writing to temporary files. */
export function postpone(
  unit: Unit,
  search: Search,
  isPostponed: (run: NodeOf<"run">) => boolean,
): Postponed {
  const [counts, runs]: [string[], Postponed["runs"][number][]] = [[], []];
  const steps = mapActions(search.steps, (step) => {
    if (step.kind !== "count" && !(step.kind === "run" && isPostponed(step))) return step;
    unit.requirePosix(`\`${step.kind}\` beside other steps`, step.span);
    const to = temporaryPath(unit, step.kind === "count" ? "count" : "paths", step.span);
    const file = quote(pathWord(unit, to));
    if (step.kind === "count") counts.push(file);
    else runs.push({ run: step, list: file });
    return step.kind === "count" ? tally(step.span, to) : printPath("\0", step.span, to);
  });
  return { search: { ...search, steps }, counts, runs };
}

export const isBatchRun = (step: Step): boolean =>
  step.kind === "run" && isBatched(step.command) && !step.fromParent;

/** Empties every file that is written to, but those that find itself opens. */
export function truncateOutputs(unit: Unit, search: Search): void {
  const files = new Set(
    actionsOf(search)
      .filter(isWriter)
      .flatMap(({ to }) => (to ? [quote(pathWord(unit, to))] : [])),
  );
  for (const file of files) if (!unit.opened.has(file)) unit.prepare(`true >${file} || exit`);
}
