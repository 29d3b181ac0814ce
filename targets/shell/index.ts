import { type Diagnostic, warning } from "../../grammar/diagnostics.ts";
import type { Query } from "../../grammar/ir/index.ts";
import type { Dialect } from "../dialects/index.ts";
import { headerLines, type Origin, queryLines } from "../origin.ts";
import { type Context, type Note, Refusal } from "./context.ts";
import { readArguments, readVariables } from "./emit/parameters.ts";
import { reportingFailures, withDescriptors } from "./emit/status.ts";
import { SHELL_WORDS } from "./helpers/commands.ts";
import type { Plan } from "./plan/choices.ts";
import { type Planned, planSearch } from "./plan/planner.ts";
import { explainingRefusal } from "./refusals.ts";
import { defineHelpers, exportValues, FLATTENED, neededSetup, SHARED_LOCALE } from "./sh/passes.ts";
import { print } from "./sh/print.ts";
import {
  and,
  defineFunction,
  exit,
  list,
  NOTHING,
  or,
  type Statement,
  subshell,
  tallSubshell,
} from "./sh/statements.ts";
import { rewrite } from "./sh/tree.ts";

export { describePlan, type Plan } from "./plan/choices.ts";
export { type Respeller, respeller } from "./respeller.ts";
export { answerOn } from "./find/starts.ts";
export type { Note } from "./context.ts";

export interface ShellOptions {
  /** Break lines that are longer. Without it, a command that can be one line is. */
  readonly width?: number;
  readonly plain?: boolean;
}

export interface ShellCode {
  readonly code: string;
  readonly warnings: Diagnostic[];
  /** Why it is spelled as it is. */
  readonly notes: Note[];
  /** One for each query. */
  readonly plans: Plan[];
}

const USUAL_WIDTH = 100;

/** The programs that generated functions call, which a function of the same name would hide. */
const PROGRAMS = new Set(
  "awk cat cut date expr find getconf head locate ls mkdir mktemp readlink rm sed sh sort stat touch tr wc xargs".split(
    " ",
  ),
);
const ZSH_WORDS = new Set(["end", "float", "foreach", "integer", "nocorrect", "repeat"]);

/** The search with all that has to run before and after it. */
function wholeBody({ context, job }: Planned): Statement {
  const run = context.chose("everyStatus") ? reportingFailures(context, job) : job;
  const { exports, body } = exportValues(run, (wanted) => context.claim(wanted));
  const main = list(...exports, and(...context.preconditions.values(), body));
  const setup = neededSetup(context.setup, main);
  const last = setup.at(-1);
  const isChained = last && last !== withoutExit(last) && main.kind === "command";
  if (context.cleanup.length === 0)
    return isChained
      ? list(...setup.slice(0, -1), and(withoutExit(last), main))
      : list(...setup, main);
  // With no trap to clean up, nothing may exit before that is done.
  const steps = setup
    .flatMap((step) => (step.kind === "list" ? step.parts : [step]))
    .map(withoutExit);
  return list(and(...steps, main), ...context.cleanup);
}

const withoutExit = (step: Statement): Statement =>
  step.kind === "or" && JSON.stringify(step.parts.at(-1)) === JSON.stringify(exit())
    ? or(...step.parts.slice(0, -1))
    : step;

const tidied = (statement: Statement): Statement =>
  rewrite(rewrite(statement, FLATTENED), SHARED_LOCALE);

const result = (code: string, planned: readonly Planned[]): ShellCode => ({
  code: `${code}\n`,
  warnings: planned.flatMap(({ context }) => [...context.warnings.values()]),
  notes: planned.flatMap(({ context }) => [...context.notes.values()]),
  plans: planned.map(({ plan }) => plan),
});

/**
 * One command: a line if it can be, or else a subshell, which leaves the caller's shell as it was.
 * A pipeline has only its last command's status, so `reportsEveryFailure` rules that out.
 */
export function emitCommand(
  query: Query,
  target: Dialect,
  {
    width,
    plain = false,
    reportsEveryFailure = false,
  }: ShellOptions & { reportsEveryFailure?: boolean } = {},
): ShellCode {
  return explainingRefusal(target, (dialect) => {
    const declare = (context: Context): void => readVariables(context, query);
    const planned = planSearch(dialect, {
      search: query.search,
      isPlain: plain,
      reportsEveryFailure,
      declare,
    });
    const { definitions, bodies } = defineHelpers([wholeBody(planned)]);
    const body = tidied(list(...definitions, ...bodies));
    const isScript = body.kind === "list" || planned.hasSetup;
    const isTall = !plain && planned.hasSetup;
    const whole = withDescriptors(isTall ? tallSubshell(body) : isScript ? subshell(body) : body);
    return result(print(whole, width ?? (isTall ? USUAL_WIDTH : Infinity)), [planned]);
  });
}

function functionName({ name = "default", span }: Query): string {
  if (
    SHELL_WORDS.has(name) ||
    PROGRAMS.has(name) ||
    ZSH_WORDS.has(name) ||
    !/^(?!_findc_)[A-Za-z_]\w*$/.test(name)
  ) {
    const reason = "a shell cannot define it, or would lose a command by it; rename the query";
    throw new Refusal(`a function named ${name}`, reason, span);
  }
  return name;
}

/** ShellCheck would take a line that begins with its name for one of its own directives. */
const commentLines = (lines: readonly string[]): string[] =>
  lines.map((line) => `# ${line.replace(/^\s*shellcheck\b/i, "> $&")}`.trimEnd());

export const headerFor = ({ name }: Dialect, origin?: Origin): string[] => [
  "# shellcheck shell=sh",
  ...commentLines(headerLines(name, origin)),
];

export const queryComment = (query: Query, source = ""): string[] =>
  commentLines(queryLines(source, query).map((line) => `  ${line}`));

function functionComment(query: Query, source?: string): string[] {
  const usage = query.parameters.map(({ name, default: fallback }) =>
    fallback === undefined ? name : `[${name}]`,
  );
  const lines = commentLines([
    ...query.comment,
    ...(usage.length > 0 ? [`Usage: ${functionName(query)} ${usage.join(" ")}`] : []),
  ]);
  return [...lines, ...queryComment(query, source)];
}

/** A file to source, with a function for each query. */
export function emitLibrary(
  queries: readonly Query[],
  target: Dialect,
  {
    width = USUAL_WIDTH,
    plain = false,
    origin,
    source,
  }: ShellOptions & { origin?: Origin; source?: string } = {},
): ShellCode {
  return explainingRefusal(target, (dialect) => {
    const planned = queries.map((query) => {
      const name = functionName(query);
      const declare = (context: Context): void => readArguments(context, query, name);
      return planSearch(dialect, {
        search: query.search,
        isPlain: plain,
        reportsEveryFailure: true,
        declare,
      });
    });
    const { definitions, bodies } = defineHelpers(planned.map(wholeBody));
    const printed = (statement: Statement): string => print(tidied(statement), width);
    const functions = queries.map((query, at) => {
      const definition = defineFunction(
        functionName(query),
        withDescriptors(tallSubshell(bodies[at] ?? NOTHING)),
      );
      return [...functionComment(query, source), printed(definition)].join("\n");
    });
    const parts = [
      headerFor(dialect, origin).join("\n"),
      ...definitions.map(printed),
      ...functions,
    ];
    const emitted = result(parts.join("\n\n"), planned);
    const message =
      "sourcing a library runs nothing, so the unnamed search became the function `default`";
    const unnamed = queries
      .filter(({ name }) => name === undefined)
      .map(({ span }) => warning("unnamed-in-library", message, span));
    return { ...emitted, warnings: [...emitted.warnings, ...unnamed] };
  });
}
