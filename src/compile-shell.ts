import type { Diagnostic } from "../grammar/diagnostics.ts";
import type { Query } from "../grammar/ir/index.ts";
import { resolveDialect } from "../targets/dialects/index.ts";
import type { Origin } from "../targets/origin.ts";
import {
  emitCommand,
  emitLibrary,
  headerFor,
  queryComment,
  type ShellCode,
} from "../targets/shell/index.ts";
import { optimize } from "./optimizer/index.ts";
import { startAtPrefix } from "./optimizer/start-at-prefix.ts";
import { prepare, type Prepared, type PreparedQuery, type PrepareOptions } from "./prepare.ts";

export interface CompileOptions extends PrepareOptions {
  /** `ts`, `js`, a shell target such as `macos`, or shell targets joined by commas. */
  readonly target?: string;
  /** Begin a lone shell command with a comment that says what made it, as a file should. */
  readonly header?: boolean;
  /** The source and the command that the opening comment names. */
  readonly origin?: Origin;
  /** Break lines that are longer than this. `Infinity` breaks none. */
  readonly width?: number;
  /** The shell command that a careful person would type, in place of the exact one. */
  readonly plain?: boolean;
}

export interface Compiled {
  readonly code: string;
  readonly warnings: Diagnostic[];
}

export const DEFAULT_TARGET = "portable";

export function languageOf(target: string = DEFAULT_TARGET): "ts" | "js" | undefined {
  const name = target.trim().toLowerCase();
  return name === "ts" || name === "js" ? name : undefined;
}

/** Plain output starts where the pattern does, which the optimizer has to know before it prunes. */
function forPlainOutput(query: PreparedQuery, options: PrepareOptions): Query {
  const moved = startAtPrefix(query.written.search);
  return moved
    ? { ...query, search: optimize(moved, { optimize: options.optimize }).search }
    : query;
}

/** With `source`, the comments show each query as it was written. */
export function emitShell(
  prepared: Pick<Prepared, "queries" | "isLibrary">,
  target: string,
  options: CompileOptions & { readonly source?: string } = {},
): ShellCode {
  const dialect = resolveDialect(target);
  const queries = prepared.queries.map((query) =>
    options.plain ? forPlainOutput(query, options) : query,
  );
  const [query] = queries;
  if (prepared.isLibrary || !query) return emitLibrary(queries, dialect, options);
  const emitted = emitCommand(query, dialect, options);
  if (!options.header) return emitted;
  const comments = [...headerFor(dialect, options.origin), ...queryComment(query, options.source)];
  return { ...emitted, code: [...comments, emitted.code].join("\n") };
}

/** The half of `compile` that the command line can use without loading the module back end. */
export function compileShell(source: string, options: CompileOptions): Compiled {
  const prepared = prepare(source, options);
  const { code, warnings } = emitShell(prepared, options.target ?? DEFAULT_TARGET, {
    ...options,
    source,
  });
  return { code, warnings: [...prepared.warnings, ...warnings] };
}
