import { emitScript } from "../targets/typescript/index.ts";
import { type Compiled, type CompileOptions, compileShell, languageOf } from "./compile-shell.ts";
import { prepare } from "./prepare.ts";

export {
  type Compiled,
  type CompileOptions,
  DEFAULT_TARGET,
  emitShell,
  languageOf,
} from "./compile-shell.ts";

/** Compiles a source for a target. Throws `FindcError` for a bad query, or a refusal. */
export function compile(source: string, options: CompileOptions = {}): Compiled {
  const language = languageOf(options.target);
  if (!language) return compileShell(source, options);
  const { queries, isLibrary, warnings } = prepare(source, options, true);
  const emitted = emitScript(queries, { language, isLibrary });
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
  return { ...compiled, code: await format(compiled.code, { parser }) };
}
