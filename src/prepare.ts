import { type Diagnostic, error, FindcError } from "../grammar/diagnostics.ts";
import { bind } from "../grammar/bind.ts";
import { parseProgram } from "../grammar/parse.ts";
import { NO_SPAN, type Program, type Query } from "../grammar/ir/index.ts";
import { optimize, type OptimizerStep } from "./optimizer/index.ts";

export type ParameterValues = Readonly<Record<string, string | number | bigint | Date>>;

export interface PrepareOptions {
  /** The named query to compile alone. */
  readonly query?: string;
  /** Values for parameters. In a library they become the defaults, so that positions stay. */
  readonly set?: ParameterValues;
  /** `false` keeps the tests as they were written. */
  readonly optimize?: boolean;
}

export interface PreparedQuery extends Query {
  /** Before the optimizer. */
  readonly written: Query;
  readonly passes: readonly OptimizerStep[];
}

export interface Prepared {
  readonly queries: readonly PreparedQuery[];
  /** The source has named queries, and none was chosen. */
  readonly isLibrary: boolean;
  readonly warnings: Diagnostic[];
}

const callError = (code: string, message: string, hint?: string): FindcError =>
  new FindcError([error(code, message, NO_SPAN, hint)]);

function choose({ queries }: Program, name: string | undefined): readonly Query[] {
  const chosen = name === undefined ? queries : queries.filter((query) => query.name === name);
  if (chosen.length > 0) return chosen;
  if (name === undefined)
    throw callError("no-search", "there is no search to compile", "add one, such as: files");
  const names = queries.flatMap((query) => query.name ?? []);
  const hint =
    names.length > 0 ? `the queries are ${names.join(", ")}` : "no query here has a name";
  throw callError("unknown-query", `there is no query named ${name}`, hint);
}

const spell = (value: ParameterValues[string]): string =>
  value instanceof Date ? value.toISOString().replace(/\.\d+Z$/, "Z") : String(value);

function valuesOf(queries: readonly Query[], set: ParameterValues): Map<string, string> {
  const known = new Set(queries.flatMap(({ parameters }) => parameters.map(({ name }) => name)));
  const given = Object.entries(set).filter(([, value]) => value !== undefined && value !== null);
  for (const [name] of given) {
    if (known.has(name)) continue;
    const hint =
      known.size > 0
        ? `the parameters are $${[...known].join(", $")}`
        : "the query has no parameters";
    throw callError("unknown-parameter", `there is no parameter $${name} to set`, hint);
  }
  return new Map(given.map(([name, value]) => [name, spell(value)]));
}

/** Binds the parameters that have a value, or with `useDefaults` a default. */
function bindSome(query: Query, values: ReadonlyMap<string, string>, useDefaults: boolean): Query {
  const entries = query.parameters.flatMap(({ name, default: fallback }) => {
    const value = values.get(name) ?? (useDefaults ? fallback : undefined);
    return value === undefined ? [] : [[name, value] as const];
  });
  return entries.length > 0 ? bind(query, Object.fromEntries(entries)) : query;
}

function withDefaults(query: Query, values: ReadonlyMap<string, string>): Query {
  bindSome(query, values, false); // Only to have a bad value rejected now.
  const parameters = query.parameters.map((parameter) => ({
    ...parameter,
    default: values.get(parameter.name) ?? parameter.default,
  }));
  return { ...query, parameters };
}

/** The parser names the two tests that clash. The optimizer would only say so again, of the whole condition. */
const explains =
  ({ span }: Diagnostic) =>
  (earlier: Diagnostic): boolean =>
    earlier.code === "never-matches" &&
    span.start <= earlier.span.start &&
    earlier.span.end <= span.end;

/**
 * Takes a source as far as the back ends: parsed, chosen, bound and optimized.
 * With `keepDefaults`, a parameter that has only a default can still be given when the search runs.
 */
export function prepare(
  source: string,
  options: PrepareOptions = {},
  keepDefaults = false,
): Prepared {
  const { program, warnings: parseWarnings } = parseProgram(source);
  const warnings = [...parseWarnings];
  const chosen = choose(program, options.query);
  const values = valuesOf(chosen, options.set ?? {});
  const isLibrary = options.query === undefined && chosen.some(({ name }) => name !== undefined);
  const queries = chosen.map((query): PreparedQuery => {
    const isFunction = isLibrary && query.name !== undefined;
    const written = isFunction
      ? withDefaults(query, values)
      : bindSome(query, values, !keepDefaults);
    const optimized = optimize(written.search, { optimize: options.optimize });
    warnings.push(...optimized.warnings.filter((later) => !parseWarnings.some(explains(later))));
    return { ...written, search: optimized.search, written, passes: optimized.steps };
  });
  return { queries, isLibrary, warnings };
}
