import { inferDialect, type Inference } from "./inference.ts";
import { readScript, type ScriptReading } from "./syntax/script.ts";
import type { PlacedFind } from "./syntax/types.ts";

export type * from "./syntax/types.ts";
export type { Inference };
export { readCall } from "./syntax/calls.ts";
export { optionNamed, readOptions } from "./syntax/options.ts";
export { replacesImplicitPrint } from "./syntax/primaries.ts";
export { ancestorsOf, childrenOf, nodesOf } from "./syntax/tree.ts";
export { escapeForBackticks, leadingText, quote, spellPieces } from "./syntax/words.ts";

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
