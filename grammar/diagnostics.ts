import type { Span } from "./ir/values.ts";

/** An edit that mends a mistake. */
export interface Fix {
  readonly span: Span;
  readonly replacement: string;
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

  constructor(diagnostics: readonly Diagnostic[], exitCode: ExitCode = EXIT.badInput) {
    super(
      diagnostics.map(({ message, hint }) => (hint ? `${message} (${hint})` : message)).join("\n"),
    );
    this.diagnostics = diagnostics;
    this.exitCode = exitCode;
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
