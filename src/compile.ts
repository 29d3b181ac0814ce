import type { Diagnostic } from "../grammar/diagnostics.ts";
import { emitScript } from "../targets/script/index.ts";
import { resolveDialect } from "../targets/dialects/index.ts";
import { emitCommand, emitLibrary, headerFor, type ShellCode } from "../targets/shell/index.ts";
import { prepare, type Prepared, type PrepareOptions } from "./prepare.ts";

export { prepare } from "./prepare.ts";

export interface CompileOptions extends PrepareOptions {
  /** `ts`, `js`, a shell target such as `macos`, or shell targets joined by commas. */
  readonly target?: string;
  /** Begin a lone shell command with a comment that says what made it, as a file should. */
  readonly header?: boolean;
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

/** Compiles a source for a target. Throws `FindcError` for a bad query, or a refusal. */
export function compile(source: string, options: CompileOptions = {}): Compiled {
  const { target = DEFAULT_TARGET, header = false } = options;
  const language = languageOf(target);
  const { queries, isLibrary, warnings } = prepare(source, options, language !== undefined);
  const emitted = language
    ? emitScript(queries, { language, isLibrary })
    : emitShell({ queries, isLibrary }, target, header);
  return { code: emitted.code, warnings: [...warnings, ...emitted.warnings] };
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

/** As `compile`, with a module formatted by Prettier. */
export async function compileFormatted(
  source: string,
  options: CompileOptions = {},
): Promise<Compiled> {
  const compiled = compile(source, options);
  const language = languageOf(options.target);
  if (!language) return compiled;
  const { format } = await import("prettier");
  const parser = language === "ts" ? "typescript" : "babel";
  return { ...compiled, code: await format(compiled.code, { parser }) };
}
