import { FindcError, error } from "./diagnostics.ts";
import type { Span } from "./ir/index.ts";

export const LIMITS = {
  sourceBytes: 4 * 1024 * 1024,
  nesting: 200,
  alternatives: 4096,
  nodes: 200_000,
  errors: 10,
} as const;

/** Ends the whole parse: past a limit, looking for further mistakes could take long. */
export class LimitError extends FindcError {}

export function sourceTooLarge(): LimitError {
  const message = "The source is over the limit of 4 MiB";
  const hint = "Split it into several files.";
  return new LimitError([error("source-too-large", message, { start: 0, end: 0 }, hint)]);
}

export function nestedTooDeeply(span: Span): LimitError {
  const message = `The nesting here is over the limit of ${LIMITS.nesting} levels`;
  const hint = "Parentheses, `not`, `when`, braces and `let` names inside others each add a level.";
  return new LimitError([error("nesting-too-deep", message, span, hint)]);
}

export function tooManyAlternatives(span: Span): LimitError {
  const message = "This pattern is over the limit of 4,096 alternatives";
  const hint = "Each pair of braces multiplies them. Use `*`, a set such as `[0-9]`, or a regex.";
  return new LimitError([error("too-many-alternatives", message, span, hint)]);
}

export function queryTooLarge(span: Span): LimitError {
  const message = "The query is over the limit of 200,000 nodes once `let` names are expanded";
  const hint = "Every use of a name counts its whole condition, and a pattern each alternative.";
  return new LimitError([error("query-too-large", message, span, hint)]);
}
