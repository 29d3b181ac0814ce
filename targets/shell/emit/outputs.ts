import {
  type Action,
  actionsOf,
  isBatched,
  type NodeOf,
  type PathValue,
  type Search,
  type Span,
  type Step,
} from "../../../grammar/ir/index.ts";
import { printPath } from "../actions/printing.ts";
import type { Context } from "../context.ts";
import { HUMAN_SIZE, SCALING } from "../helpers/fields.ts";
import { temporaryFile, temporaryRoot } from "../helpers/temporary.ts";
import { changesFiles, isWriter, runsCommands, writesAtEnd } from "../plan/effects.ts";
import { command, orExit, pipe, redirect, type Statement, SUCCESS } from "../sh/statements.ts";
import { keyOf, piecesOf, program, rule, type Word } from "../sh/words.ts";
import { pathWord } from "../values.ts";

const mapActions = (steps: readonly Step[], change: (action: Action) => Step): Step[] =>
  steps.map((step) =>
    step.kind === "when"
      ? {
          ...step,
          then: mapActions(step.then, change),
          otherwise: mapActions(step.otherwise, change),
        }
      : change(step),
  );

type Sum = NodeOf<"count" | "total">;

const isSum = (step: Step): step is Sum => writesAtEnd(step);

/** A line for each entry, from which `summing` gets the figure. */
function tally(context: Context, { kind, span }: Sum, to?: PathValue): Action {
  if (kind === "count" && context.isPlain && !to) return printPath("\n", span);
  const template = kind === "total" ? [{ kind: "field", name: "size", span } as const] : [];
  return { kind: "print", template, terminator: "\n", to, span };
}

/** Reads the lines that `tally` wrote, from `file` if one is given. */
export function summing(context: Context, sum: Sum, file?: Word): Statement {
  const reading = (run: Statement): Statement =>
    file === undefined ? run : redirect(run, "<", file);
  if (sum.kind === "count") {
    const isPadded = !context.has("head -z") && !context.isPlain;
    return pipe(reading(command("wc", "-l")), isPadded && command("tr", "-d", " "));
  }
  const ending = sum.human ? [SCALING, `print ${HUMAN_SIZE}`] : ['printf "%.0f\\n", n'];
  return reading(command("awk", program(rule("", "n += $1"), rule("END", ...ending))));
}

/** A temporary file, as the IR names files. It starts out empty. */
function temporaryPath(context: Context, wanted: string, span: Span): PathValue {
  const [, ...rest] = piecesOf(temporaryFile(context, context.claim(wanted)));
  context.parameters.set("/", temporaryRoot(context));
  const name = rest.filter((piece) => typeof piece === "string");
  return {
    home: false,
    text: [{ kind: "parameter", name: "/", type: "text", span }, ...name],
    span,
  };
}

/** The search with its one sum as a line for each entry, if summing its output is all there is to do. */
export function summedByLines(
  context: Context,
  search: Search,
): { search: Search; sum: Sum } | undefined {
  const actions = actionsOf(search);
  const [sum, ...others] = actions.filter(isSum);
  const doesMore =
    actions.some((step) => isWriter(step) || changesFiles(step)) || runsCommands(search);
  if (!sum || others.length > 0 || doesMore) return undefined;
  const steps = mapActions(search.steps, (step) => (isSum(step) ? tally(context, step) : step));
  return { search: { ...search, steps }, sum };
}

/** The search writing to standard output, and the one file that all its output was for. */
export function redirectedWhole(
  context: Context,
  search: Search,
): { search: Search; file: Word } | undefined {
  const actions = actionsOf(search);
  const files = actions.filter(isWriter).map(({ to }) => to && pathWord(context, to));
  const [file] = files;
  const isShared =
    file !== undefined && files.every((other) => other && keyOf(other) === keyOf(file));
  if (!isShared || runsCommands(search) || actions.some(isSum)) return undefined;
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
  /** Each `count` or `total`, with the file that has a line for each entry. */
  readonly sums: readonly { readonly sum: Sum; readonly file: Word }[];
  /** Each command that runs after the walk, with the file that lists its paths. */
  readonly runs: readonly { readonly run: NodeOf<"run">; readonly file: Word }[];
}

/** Turns the sums, and the commands that `isPostponed` picks, into writing to temporary files. */
export function postpone(
  context: Context,
  search: Search,
  isPostponed: (run: NodeOf<"run">) => boolean,
): Postponed {
  const sums: Postponed["sums"][number][] = [];
  const runs: Postponed["runs"][number][] = [];
  const steps = mapActions(search.steps, (step) => {
    if (!isSum(step) && !(step.kind === "run" && isPostponed(step))) return step;
    context.requirePosix(`\`${step.kind}\` beside other steps`, step.span);
    const to = temporaryPath(context, isSum(step) ? step.kind : "paths", step.span);
    const file = pathWord(context, to);
    if (isSum(step)) sums.push({ sum: step, file });
    else runs.push({ run: step, file });
    return isSum(step) ? tally(context, step, to) : printPath("\0", step.span, to);
  });
  return { search: { ...search, steps }, sums, runs };
}

export const isBatchRun = (step: Step): boolean =>
  step.kind === "run" && isBatched(step.command) && !step.fromParent;

/** Empties every file that is written to, but those that find itself opens. */
export function truncateOutputs(context: Context, search: Search): void {
  for (const { to } of actionsOf(search).filter(isWriter)) {
    const file = to && pathWord(context, to);
    if (file && !context.opened.has(keyOf(file)))
      context.check(orExit(redirect(SUCCESS, ">", file)));
  }
}
