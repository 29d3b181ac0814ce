import type { Span } from "../../grammar/ir/index.ts";
import { type CheckOptions, inspect, type Inspection, type Verdict } from "./inspect.ts";
import { type RuleCode, RULES, type Severity } from "./rules.ts";
import { applyEdits, mergeEdits, spanAround } from "./text/edits.ts";
import { positionsIn } from "./text/lines.ts";
import type { Problem } from "./traps/trap.ts";

export interface FindingFix {
  /** True if it keeps the meaning; false if it is a guess at what was meant. */
  readonly safe: boolean;
  /** The command afterwards, as the shell reads it. */
  readonly command: string;
  /** What to replace, as offsets into the text in UTF-16 code units. */
  readonly span: Span;
  /** In the file's own quoting. */
  readonly replacement: string;
}

/** Lines and columns count from 1, and a column is a code point. The end is exclusive. */
export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly rule: RuleCode;
  readonly severity: Severity;
  readonly message: string;
  readonly fix?: FindingFix;
}

export const isSafe = ({ rule, isInexact }: Problem): boolean =>
  RULES[rule].kind === "portability" && !isInexact;

function fixOf(
  source: string,
  { file }: Inspection,
  { find, excerpt }: Verdict,
  problem: Problem,
): FindingFix | undefined {
  const { edits = [] } = problem;
  const inHost = edits.length > 0 ? excerpt.write(edits) : undefined;
  const inFile = inHost?.length ? file.write(inHost) : undefined;
  if (!inFile) return undefined;
  const whole = spanAround([find.span, ...edits.map(({ span }) => span)]);
  const command = excerpt.reveal(applyEdits(excerpt.text, edits, whole));
  return { safe: isSafe(problem), command, ...mergeEdits(source, inFile) };
}

export function findingsOf(source: string, inspection: Inspection, file = "<text>"): Finding[] {
  const placed = [
    ...inspection.failures.map(({ span, message }) => ({
      span,
      rule: "unparsable-file" as const,
      message: `not checked, because ${message}`,
      fix: undefined,
    })),
    ...inspection.verdicts.flatMap((verdict) =>
      verdict.problems.map((problem) => ({
        span: verdict.excerpt.locate(problem.span),
        rule: problem.rule,
        message: verdict.excerpt.reveal(problem.message),
        fix: inspection.failures.length ? undefined : fixOf(source, inspection, verdict, problem),
      })),
    ),
  ];
  const positionAt = positionsIn(inspection.file.text);
  return placed
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ span, rule, message, fix }) => {
      const [start, end] = [positionAt(span.start), positionAt(span.end)];
      const place = { file, ...start, endLine: end.line, endColumn: end.column };
      return { ...place, rule, severity: RULES[rule].severity, message, ...(fix && { fix }) };
    });
}

/**
 * The find commands in a file's text that break on the targets, or do not do what they say.
 * Throws `FindcError` only for an unknown `target` or `from`.
 */
export function check(text: string, options: CheckOptions = {}): Finding[] {
  return findingsOf(text, inspect(text, options), options.file);
}
