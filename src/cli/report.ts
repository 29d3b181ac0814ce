import { getSystemErrorMap } from "node:util";
import { type Diagnostic, error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import { renderDiagnostics } from "../../grammar/render.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import { visible } from "../../grammar/messages.ts";
import { exactArguments } from "../../targets/typescript/runtime/main.ts";
import { quoted } from "../../targets/typescript/runtime/quoting.ts";
import { printMessage } from "./output.ts";

/** The text that diagnostics point into. */
export interface Source {
  readonly text: string;
  readonly file?: string;
  /** The arguments that it came in. */
  readonly operands?: readonly string[];
}

/** This call of findc with other words in place of some, ready to paste. */
export function callWith(old: readonly string[], others: readonly string[]): string {
  const words = exactArguments();
  let at = words.length;
  for (const word of old.toReversed()) {
    at = words.lastIndexOf(word, at - 1);
    if (at >= 0) words.splice(at, 1);
  }
  return ["findc", ...words.toSpliced(Math.max(at, 0), 0, ...others).map(quoted)].join(" ");
}

/** The whole call to type, or for a file the lines to change. */
function showSuggestion(suggestion: string, { text, operands }: Source): void {
  const old = new Set(text.split(/\r\n?|\n/));
  const lines = operands
    ? callWith(operands, [suggestion]).split("\n")
    : suggestion.split(/\r\n?|\n/).filter((line) => !old.has(line));
  if (lines.length > 0)
    printMessage(`\nDid you mean this?\n  ${lines.map(visible).join(operands ? "\n" : "\n  ")}`);
}

export function usageError(message: string, hint?: string): FindcError {
  return new FindcError([error("bad-call", message, NO_SPAN, hint)]);
}

/** A system error in plain words, such as "no such file or directory". */
export function causeOf(failure: unknown): string {
  if (!(failure instanceof Error)) return String(failure);
  const known =
    "errno" in failure &&
    typeof failure.errno === "number" &&
    getSystemErrorMap().get(failure.errno);
  return known ? known[1] : failure.message;
}

export function report(diagnostics: readonly Diagnostic[], source: Source = { text: "" }): void {
  if (diagnostics.length === 0) return;
  const color = process.stderr.isTTY && !process.env.NO_COLOR;
  printMessage(renderDiagnostics(diagnostics, source.text, { file: source.file, color }).trimEnd());
}

// Each bundle has its own copy of the class, so `instanceof` would miss some.
const isFindcError = (failure: unknown): failure is FindcError =>
  failure instanceof Error && failure.name === "FindcError";

/** Prints what went wrong, never a stack trace, and returns the exit status. */
export function reportFailure(failure: unknown, source?: Source): number {
  if (isFindcError(failure)) {
    report(failure.diagnostics, source);
    if (failure.suggestion !== undefined && source) showSuggestion(failure.suggestion, source);
    return failure.exitCode;
  }
  printMessage(`findc: ${causeOf(failure)}`);
  return EXIT.trouble;
}

/** Does the work, and shows any failure against the source. */
export async function reporting(
  source: Source,
  work: () => number | Promise<number>,
): Promise<number> {
  try {
    return await work();
  } catch (failure) {
    return reportFailure(failure, source);
  }
}
