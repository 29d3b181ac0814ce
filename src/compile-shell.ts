import type { Diagnostic } from "../grammar/diagnostics.ts";
import { resolveDialect } from "../targets/dialects/index.ts";
import type { Origin } from "../targets/origin.ts";
import { emitCommand, emitLibrary, headerFor, type ShellCode } from "../targets/shell/index.ts";
import { prepare, type Prepared, type PrepareOptions } from "./prepare.ts";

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

export function emitShell(
  { queries, isLibrary }: Pick<Prepared, "queries" | "isLibrary">,
  target: string,
  header = false,
): ShellCode {
  const dialect = resolveDialect(target);
  const [query] = queries;
  if (isLibrary || !query) return emitLibrary(queries, dialect);
  const emitted = emitCommand(query, dialect);
  return header ? { ...emitted, code: [...headerFor(dialect), emitted.code].join("\n") } : emitted;
}

/** The half of `compile` that the command line can use without loading the module back end. */
export function compileShell(source: string, options: CompileOptions): Compiled {
  const prepared = prepare(source, options);
  const { code, warnings } = emitShell(prepared, options.target ?? DEFAULT_TARGET, options.header);
  return { code, warnings: [...prepared.warnings, ...warnings] };
}
