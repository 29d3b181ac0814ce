import { error, EXIT, FindcError } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import type { Word } from "../syntax/types.ts";

/** The program that is being read would itself reject the word. */
export function reject(message: string, at: { span: Span }, hint?: string): never {
  throw new FindcError([error("bad-command", message, at.span, hint)]);
}

/** The command is valid, but what it means cannot be said another way. */
export function refuse(message: string, at: { span: Span }, hint?: string): never {
  throw new FindcError([error("no-equivalent", message, at.span, hint)], EXIT.refused);
}

export const UNKNOWN_VALUE = "unknown-value";

/** What the word means hangs on a value that is known only when the command runs. */
export function refuseUnknown(what: string, word: Word): never {
  const message = `${word.source} is known only when the command runs, and ${what}`;
  const hint = "write the value out";
  throw new FindcError([error(UNKNOWN_VALUE, message, word.span, hint)], EXIT.refused);
}

/** The result, or the error that stood in its way. */
export function attempt<Result>(work: () => Result): Result | FindcError {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof FindcError) return thrown;
    throw thrown;
  }
}
