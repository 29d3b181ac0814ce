import type { Regex, RegexNode, Replacement, Span } from "../ir/index.ts";
import { fail } from "../messages.ts";
import { Automaton, Budget, TooComplex } from "./automaton.ts";
import { childrenOf, nodesIn } from "./regexes.ts";

/**
 * JavaScript takes the first way to match and POSIX the longest, and seds disagree on empty
 * matches. Throws unless all of them would make the same replacement.
 */
export function checkReplaceable(
  regex: Regex,
  replacement: Replacement,
  span: Span,
  matches: "all" | "first" = "all",
): void {
  const { tree } = regex;
  const groups = replacement.flatMap((part) =>
    typeof part === "object" && part.kind === "group" ? [part.index] : [],
  );
  const addsText = groups.length < replacement.length;
  if (matches === "all" && addsText && canBeEmpty(tree) && !matchesOnce(tree)) {
    const message =
      "This regex can match empty text, which seds and JavaScript replace differently";
    const hint = "Make it match at least one character (`+` for `*`), or begin it with `^`.";
    fail("empty-match", message, span, hint);
  }
  const doubt = findDoubt(regex, new Set(groups.filter((index) => index > 0)));
  if (doubt) {
    const message = "JavaScript and POSIX could replace different text with this regex";
    fail("ambiguous-regex", message, span, doubt);
  }
}

/** Advice on what could differ, if anything could. */
function findDoubt({ tree, ignoreCase }: Regex, groups: ReadonlySet<number>): string | undefined {
  if (isFlat(tree)) return undefined;
  const nodes = nodesIn(tree);
  const loops = nodes.flatMap((node) =>
    node.kind === "repeat" && node.max > 1 ? [node.body] : [],
  );
  if (loops.some(canBeEmpty)) return "Do not repeat a part that can match empty text.";
  if (loops.some((body) => maySkip(body, groups)))
    return "A group inside a repeat must take part in every round.";
  const budget = new Budget();
  const automaton = (node: RegexNode): Automaton => new Automaton(node, ignoreCase, budget);
  try {
    const whole = automaton(tree);
    if (!whole.prefersLongest())
      return "One takes the first choice that fits and the other the longest: put longer ones first.";
    if (groups.size === 0 || whole.isUnambiguous()) return undefined;
    // POSIX makes each part in turn as long as it can be, as JavaScript does if it prefers that.
    return nodes.every((node) => isFlat(node) || automaton(node).prefersLongest())
      ? undefined
      : "Some text can be divided among its groups in two ways: put longer choices first.";
  } catch (problem) {
    if (problem instanceof TooComplex)
      return "It is too complex to check. Use several `replace` steps.";
    throw problem;
  }
}

/** With only single characters repeated, being greedy from the left makes every part its longest. */
function isFlat(node: RegexNode): boolean {
  if (node.kind !== "repeat") return node.kind !== "choice" && childrenOf(node).every(isFlat);
  const { body } = node;
  return (
    body.kind === "any" || body.kind === "set" || (body.kind === "text" && body.text.length === 1)
  );
}

function canBeEmpty(node: RegexNode): boolean {
  if (node.kind === "choice") return node.options.some(canBeEmpty);
  if (node.kind === "repeat" && node.min === 0) return true;
  return !["text", "any", "set"].includes(node.kind) && childrenOf(node).every(canBeEmpty);
}

/** Whether it matches only at the start of a line, or is nothing but the end of one. */
function matchesOnce(tree: RegexNode): boolean {
  const isAnchored = (node: RegexNode): boolean => {
    if (node.kind === "choice") return node.options.every(isAnchored);
    const [first] = node.kind === "repeat" ? [] : childrenOf(node);
    return first ? isAnchored(first) : node.kind === "start";
  };
  return tree.kind === "end" || isAnchored(tree);
}

/** JavaScript forgets a group that the last round of a repeat passed by; some seds do not. */
function maySkip(node: RegexNode, groups: ReadonlySet<number>): boolean {
  const isOptional = node.kind === "choice" || (node.kind === "repeat" && node.min === 0);
  if (!isOptional) return childrenOf(node).some((child) => maySkip(child, groups));
  return nodesIn(node).some((inner) => inner.kind === "group" && groups.has(inner.index));
}
