import type { Span } from "../../grammar/ir/index.ts";
import {
  findInvocations,
  type Invocation,
  portabilityProblems,
  quote,
  rewriteInvocation,
} from "./invocations.ts";
import type { RuleCode } from "./rules.ts";
import type { Systems } from "./systems.ts";
import { applyEdits, contains, overlap, replace } from "./text/edits.ts";
import type { Problem } from "./traps/trap.ts";
import type { Variables } from "./variables.ts";

/** A rewrite that kept the meaning would build these mistakes in, where no rule could see them. */
const HIDDEN_BY_REWRITING: readonly RuleCode[] = ["size-rounding", "prune-ignored"];

/** The warnings of a rewrite that is not exact. */
const ASSUMPTIONS = ["one-start-path", "words-not-lines", "special-bits"];

const isAboutValue = (code: RuleCode) => code === "unknown-value" || code === "different-meaning";

/** Whether the primary at `span` is portable with the values that the script gives its variables. */
function isSoundAsSet(
  find: Invocation,
  span: Span,
  from: string,
  target: string,
  variables: Variables,
): boolean {
  const isArgument = find.primaries.some(
    (node) => node.role === "test" && contains(node.span, span),
  );
  const words = find.words.filter((word) => word.value === undefined && contains(span, word.span));
  const filled = words.map((word) => {
    const values = word.pieces.map((piece) => {
      if (piece.kind === "text") return piece.text;
      return piece.variable && !piece.modifier ? variables.onlyValue(piece.variable) : undefined;
    });
    return replace(word.span, values.includes(undefined) ? word.source : quote(values.join("")));
  });
  if (!isArgument || filled.every(({ replacement }, index) => replacement === words[index]?.source))
    return false;
  const [alone] = findInvocations(`find . ${applyEdits(find.script, filled, span)}`).invocations;
  const changesSyntax =
    find.options.length > 0 ||
    find.primaries.some(({ name }) => name === "-regextype" || name === "-daystart");
  return (
    !changesSyntax &&
    !!alone &&
    !alone.error &&
    portabilityProblems(alone, from, target).length === 0
  );
}

/** Each carries the one rewrite that mends them all. */
export function portabilityIn(
  find: Invocation,
  systems: Systems,
  variables: Variables,
  traps: readonly Problem[],
): Problem[] {
  if (find.error) return [];
  const from = systems.from ?? find.dialect.name;
  const obstacles = traps.filter(({ rule }) => HIDDEN_BY_REWRITING.includes(rule));
  const problems = portabilityProblems(find, from, systems.target).filter(
    ({ span, code }) =>
      !obstacles.some((trap) => overlap(trap.span, span)) &&
      !(isAboutValue(code) && isSoundAsSet(find, span, from, systems.target, variables)),
  );
  if (problems.length === 0) return [];
  const rewrite = obstacles.length > 0 ? undefined : rewriteInvocation(find, from, systems.target);
  const edits = rewrite && "edits" in rewrite ? rewrite.edits : undefined;
  const assumption =
    rewrite && "edits" in rewrite
      ? rewrite.warnings.find(({ code }) => ASSUMPTIONS.includes(code))
      : undefined;
  const caveat = assumption ? ` (no exact rewrite: ${assumption.message})` : "";
  const reason = rewrite && "refusal" in rewrite ? ` (no rewrite: ${rewrite.refusal.message})` : "";
  return problems.map(({ code, message, span, effect }) =>
    effect === "unknown"
      ? { rule: code, span, message }
      : {
          rule: code,
          span,
          message: message + reason + caveat,
          edits,
          isInexact: assumption !== undefined,
        },
  );
}
