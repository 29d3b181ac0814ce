export type Severity = "error" | "warning";

interface Rule {
  readonly kind: "input" | "portability" | "trap";
  readonly severity: Severity;
  /** It gives a wrong answer and no failure, so it is a warning unless the command changes files. */
  readonly onlyIfDestructive?: boolean;
  readonly summary: string;
}

type Weight = Severity | "error if destructive";

const ruleOf =
  (kind: Rule["kind"]) =>
  (weight: Weight, summary: string): Rule =>
    weight === "error if destructive"
      ? { kind, severity: "error", onlyIfDestructive: true, summary }
      : { kind, severity: weight, summary };

const [input, portability, trap] = [ruleOf("input"), ruleOf("portability"), ruleOf("trap")];

/** Each code is stable, and has a page in docs/rules. */
export const RULES = {
  "unparsable-file": input("error", "A file that may hold find commands cannot be parsed"),
  "invalid-command": input("error", "No find accepts the command"),

  "missing-start-path": portability("error", "A target needs a start path"),
  "unsupported-option": portability("error", "A target lacks an option"),
  "unsupported-primary": portability("error", "A target lacks a test, an action or an operator"),
  "unportable-argument": portability("error", "A target does not read an argument that way"),
  "different-meaning": portability(
    "error if destructive",
    "A target accepts the command and does something else",
  ),
  "unportable-xargs": portability(
    "error",
    "A target's xargs lacks an option, or treats it differently",
  ),
  "unportable-tool": portability(
    "error",
    "A target's sed, date, stat or other tool takes other options",
  ),
  "unknown-value": portability(
    "warning",
    "A variable may hold a spelling that a target reads differently",
  ),

  "one-sided-action": trap("error if destructive", "An action applies to only one side of -o"),
  "one-sided-test": trap("warning", "A test applies to only one side of -o"),
  "prune-prints": trap("warning", "The implicit -print also prints what -prune skips"),
  "prune-ignored": trap("error if destructive", "-delete and -depth turn -prune off"),
  "action-before-tests": trap(
    "error if destructive",
    "An action comes before the tests meant to limit it",
  ),
  "rm-without-prune": trap("warning", "find enters a directory that rm -r removes"),
  "unquoted-pattern": trap(
    "error if destructive",
    "The shell expands a pattern before find sees it",
  ),
  "size-rounding": trap("error if destructive", "-size -1M matches only empty files"),
  "never-matches": trap("error if destructive", "A test can never be true"),
  "xargs-splits-names": trap("warning", "xargs splits names in another way than find ends them"),
  "xargs-empty-input": trap("warning", "xargs runs its command even when nothing is found"),
  "unguarded-start": trap("error", "A destructive command's start path can be empty or split"),
  "delete-needs-empty": trap("error", "-delete cannot remove a directory that has contents"),
  "deletes-start": trap("error", "A deletion can take the start path itself"),
  "split-names": trap("error", "The shell splits the names in $(find …) at spaces"),
  "hidden-failure": trap("warning", "-exec … ; hides the failure of a linter or a test"),
  "closed-pipe": trap("warning", "Under pipefail, head or grep -q makes the pipeline fail"),
} as const satisfies Record<string, Rule>;

export type RuleCode = keyof typeof RULES;
