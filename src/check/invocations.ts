import { FindcError, type Diagnostic, type Fix } from "../../grammar/diagnostics.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";
import { inferDialect, systemNamed, type Inference } from "../translate/inference.ts";
import { attempt, UNKNOWN_VALUE } from "../reader/meaning/failures.ts";
import { FIXED_YEAR } from "../reader/meaning/times.ts";
import type { Problem } from "../translate/findings.ts";
import { rewrite, surveyFind } from "../translate/index.ts";
import { readScript, type ScriptReading } from "../reader/syntax/script.ts";
import type { PlacedFind } from "../reader/syntax/types.ts";

export type * from "../reader/syntax/types.ts";
export type { Inference, Problem };
export { importCommand, translate } from "../convert.ts";
export type { Converted, ImportOptions, TranslateOptions } from "../convert.ts";
export { PORTABILITY_CODES } from "../translate/findings.ts";
export { readCall } from "../reader/syntax/calls.ts";
export { optionNamed, readOptions } from "../reader/syntax/options.ts";
export { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
export { ancestorsOf, childrenOf, nodesOf } from "../reader/syntax/tree.ts";
export { escapeForBackticks, leadingText, quote, spellPieces } from "../reader/syntax/words.ts";

export interface Invocation extends PlacedFind {
  /** The system that it was most likely written for. */
  readonly dialect: Inference;
}

/**
 * Every find command that the shell text would run: in pipelines, lists, functions and loops, in
 * `$(…)`, backticks and `<(…)`, and behind `sudo`, `env` and the like. It never throws: a command
 * that no find accepts has an `error`, and text that is not shell gives a `failure`.
 *
 * U+E000, digits, U+E001 marks a value that the script's host pastes in, such as make's `$(VAR)`.
 * It is an opaque piece in any quoting, and a rewrite keeps it inside the same quotes.
 */
export function findInvocations(script: string): ScriptReading<Invocation> {
  const { invocations, failure } = readScript(script);
  return {
    invocations: invocations.map((find) => ({ ...find, dialect: inferDialect(find) })),
    failure,
  };
}

/** Each thing in the command that fails, or means something else, on a system of the target. */
export function portabilityProblems(
  invocation: PlacedFind,
  from: string,
  target: string,
): Problem[] {
  const { findings } = surveyFind(invocation, systemNamed(from), resolveDialect(target));
  return findings
    .map(({ code, span, systems, effect, message }) => ({ code, span, systems, effect, message }))
    .sort((a, b) => a.span.start - b.span.start);
}

export type Rewrite =
  /** In order and apart, with offsets into the script. They mend all the problems at once. */
  | { readonly edits: readonly Fix[]; readonly warnings: readonly Diagnostic[] }
  | { readonly refusal: Diagnostic };

/** Edits after which the command means on every target what it meant on `from`. */
export function rewriteInvocation(invocation: PlacedFind, from: string, target: string): Rewrite {
  const survey = surveyFind(invocation, systemNamed(from), resolveDialect(target));
  const result = attempt(() => rewrite(survey));
  const { edits, warnings } =
    result instanceof FindcError ? { edits: [], warnings: result.diagnostics } : result;
  const refusal = warnings.find(
    ({ severity, code }) =>
      severity === "error" || code === FIXED_YEAR || (code === UNKNOWN_VALUE && edits.length === 0),
  );
  return refusal ? { refusal } : { edits, warnings };
}
