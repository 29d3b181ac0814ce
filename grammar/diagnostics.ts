import type { Span } from "./ir/values.ts";

/** An edit that mends a mistake. */
export interface Fix {
  readonly span: Span;
  readonly replacement: string;
}

/** Makes the edits, but for those that overlap an earlier one. */
export function applyFixes(source: string, fixes: readonly Fix[]): string {
  let [text, position] = ["", 0];
  for (const { span, replacement } of fixes.toSorted((a, b) => a.span.start - b.span.start)) {
    if (span.start < position) continue;
    text += source.slice(position, span.start) + replacement;
    position = span.end;
  }
  return text + source.slice(position);
}

/** The one edit, of whole words, that turns a text into another. */
export function editBetween(before: string, after: string): Fix {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (/\S/.test(before.charAt(head - 1))) head--;
  while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  while (/\S/.test(before.charAt(before.length - tail))) tail--;
  const span = { start: head, end: before.length - tail };
  return { span, replacement: after.slice(head, after.length - tail) };
}

export interface Diagnostic {
  /** Stable, in kebab case. */
  readonly code: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  /** Empty when the diagnostic is about the call, not about a place in the source. */
  readonly span: Span;
  readonly hint?: string;
  readonly fix?: Fix;
}

export const EXIT = {
  /** Trouble while running, findings, or a stale file. */
  trouble: 1,
  /** A bad query or call. */
  badInput: 2,
  /** The target cannot express the query. */
  refused: 3,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export class FindcError extends Error {
  override readonly name = "FindcError";
  readonly diagnostics: readonly Diagnostic[];
  readonly exitCode: ExitCode;
  /** The whole query that was probably meant. It compiles, but is a guess: show it, never run it. */
  readonly suggestion: string | undefined;

  constructor(
    diagnostics: readonly Diagnostic[],
    exitCode: ExitCode = EXIT.badInput,
    suggestion?: string,
  ) {
    super(
      diagnostics.map(({ message, hint }) => (hint ? `${message} (${hint})` : message)).join("\n"),
    );
    this.diagnostics = diagnostics;
    this.exitCode = exitCode;
    this.suggestion = suggestion;
  }
}

export function error(
  code: string,
  message: string,
  span: Span,
  hint?: string,
  fix?: Fix,
): Diagnostic {
  return { code, severity: "error", message, span, ...(hint && { hint }), ...(fix && { fix }) };
}

export function warning(...details: Parameters<typeof error>): Diagnostic {
  return { ...error(...details), severity: "warning" };
}
