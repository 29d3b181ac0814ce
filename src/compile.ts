import { emitScript, type RuntimeSource } from "../targets/typescript/index.ts";
import {
  type Compiled,
  type CompileOptions as ShellOptions,
  compileShell,
  languageOf,
} from "./compile-shell.ts";
import { prepare } from "./prepare.ts";

export { type Compiled, DEFAULT_TARGET, emitShell, languageOf } from "./compile-shell.ts";

export interface CompileOptions extends ShellOptions {
  /** Whether a module holds the runtime that it needs, as by default, or imports `findc/runtime`. */
  readonly runtime?: RuntimeSource;
}

/** Compiles a source for a target. Throws `FindcError` for a bad query, or a refusal. */
export function compile(source: string, options: CompileOptions = {}): Compiled {
  const language = languageOf(options.target);
  if (!language) return compileShell(source, options);
  const { runtime = "inline", origin } = options;
  if (runtime !== "inline" && runtime !== "import")
    throw new TypeError(`runtime must be "inline" or "import", not ${JSON.stringify(runtime)}`);
  const { queries, isLibrary, warnings } = prepare(source, options, true);
  const emitted = emitScript(queries, { language, isLibrary, runtime, source, origin });
  return { code: emitted.code, warnings: [...warnings, ...emitted.warnings] };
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
  return {
    ...compiled,
    code: await format(compiled.code, { parser, printWidth: options.width ?? 80 }),
  };
}
