export type Severity = "error" | "warning";

interface Rule {
  readonly kind: "input" | "portability" | "trap";
  readonly severity: Severity;
  readonly summary: string;
}

const input = (summary: string): Rule => ({ kind: "input", severity: "error", summary });
const portability = (summary: string): Rule => ({
  kind: "portability",
  severity: "error",
  summary,
});
const trap = (severity: Severity, summary: string): Rule => ({ kind: "trap", severity, summary });

/** Each code is stable, and has a page in docs/rules. */
export const RULES = {
  "unparsable-file": input("A file that may hold find commands cannot be parsed"),
  "invalid-command": input("No find accepts the command"),

  "missing-start-path": portability("A target needs a start path"),
  "unsupported-option": portability("A target lacks an option"),
  "unsupported-primary": portability("A target lacks a test, an action or an operator"),
  "unportable-argument": portability("A target does not read an argument that way"),
  "different-meaning": portability("A target accepts the command and does something else"),
  "unportable-xargs": portability("A target's xargs lacks an option, or treats it differently"),
  "unportable-tool": portability("A target's sed, grep or stat takes other options"),
  "unknown-value": {
    ...portability("A variable may hold a spelling that a target reads differently"),
    severity: "warning",
  },

  "one-sided-action": trap("error", "An action applies to only one side of -o"),
  "one-sided-test": trap("warning", "A test applies to only one side of -o"),
  "prune-prints": trap("warning", "The implicit -print also prints what -prune skips"),
  "prune-ignored": trap("error", "-delete and -depth turn -prune off"),
  "action-before-tests": trap("error", "An action comes before the tests meant to limit it"),
  "rm-without-prune": trap("warning", "find enters a directory that rm -r removes"),
  "unquoted-pattern": trap("error", "The shell expands a pattern before find sees it"),
  "size-rounding": trap("error", "-size -1M matches only empty files"),
  "never-matches": trap("error", "A test can never be true"),
  "xargs-splits-names": trap("warning", "xargs splits names in another way than find ends them"),
  "xargs-empty-input": trap("warning", "xargs runs its command even when nothing is found"),
  "unguarded-start": trap("error", "A destructive command's start path can be empty or split"),
} as const satisfies Record<string, Rule>;

export type RuleCode = keyof typeof RULES;
