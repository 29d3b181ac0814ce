// The compiler as the page asks for it: a failure is a result to show, never an exception.
import { type Diagnostic, error, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import type { Note } from "../../targets/shell/index.ts";
import { compile, compileFormatted, emitShell, languageOf } from "../compile.ts";
import { prepare, type Prepared } from "../prepare.ts";
import { withImport } from "../suggest.ts";
import type { Style } from "./link.ts";

export interface Analysis {
  readonly source: string;
  /** Absent if the query has an error. */
  readonly prepared?: Prepared;
  /** What holds for every target. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Output {
  /** Absent if the target refuses. */
  readonly code?: string;
  /** What holds for this target alone. */
  readonly diagnostics: readonly Diagnostic[];
  readonly notes: readonly Note[];
}

export function diagnosticsOf(failure: unknown): readonly Diagnostic[] {
  if (failure instanceof FindcError) return failure.diagnostics;
  const cause = failure instanceof Error ? failure.message : String(failure);
  return [error("internal-error", `findc itself failed: ${cause}`, NO_SPAN)];
}

export function analyze(source: string): Analysis {
  try {
    const prepared = prepare(source);
    return { source, prepared, diagnostics: prepared.warnings };
  } catch (failure) {
    return { source, diagnostics: diagnosticsOf(withImport(failure, source)) };
  }
}

const keyOf = ({ code, span }: Diagnostic): string => `${code} ${span.start} ${span.end}`;

const WIDTH = 100;

export async function outputFor(
  source: string,
  prepared: Prepared,
  { target, plain }: Style,
): Promise<Output> {
  try {
    const { code, warnings, notes } = languageOf(target)
      ? { ...(await compileFormatted(source, { target })), notes: [] }
      : emitShell(prepared, target, { source, plain, width: WIDTH });
    const common = new Set(prepared.warnings.map(keyOf));
    return { code, notes, diagnostics: warnings.filter((own) => !common.has(keyOf(own))) };
  } catch (failure) {
    return { diagnostics: diagnosticsOf(failure), notes: [] };
  }
}

export function refuses(source: string, prepared: Prepared, target: string): boolean {
  try {
    if (languageOf(target)) compile(source, { target });
    else emitShell(prepared, target);
    return false;
  } catch {
    return true;
  }
}
