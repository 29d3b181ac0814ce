import type { Regex, RegexNode } from "../../grammar/ir/index.ts";
import { printRegex } from "../../grammar/print/regexes.ts";
import type { Scope } from "./scope.ts";
import { visible } from "./syntax.ts";

/** JavaScript's own `\s` takes in spaces outside ASCII. */
const SPACES: Readonly<Record<string, string>> = { "\\s": "[\\t-\\r ]", "\\S": "[^\\t-\\r ]" };

/** For a regex with the flags `s` and `u`. */
export function regexSource(tree: RegexNode): string {
  const written = printRegex({ kind: "regex", tree, ignoreCase: false }).slice(1, -1);
  return visible(written.replace(/\\./g, (escape) => SPACES[escape] ?? escape));
}

export function regexLiteral({ tree, ignoreCase }: Regex, flags = ""): string {
  return `/${regexSource(tree)}/${flags}${ignoreCase ? "i" : ""}su`;
}

/** At most how many ways a backtracking engine can try, from one place in a text of this length. */
function ways(node: RegexNode, length: number): number {
  switch (node.kind) {
    case "sequence":
      return node.items.reduce((product, item) => product * ways(item, length), 1);
    case "choice":
      return node.options.reduce((sum, option) => sum + ways(option, length), 0);
    case "group":
      return ways(node.body, length);
    case "repeat": {
      const most = Math.max(Math.min(node.max, length), node.min);
      const each = ways(node.body, length);
      return (most - node.min + 1) * (each === 1 ? 1 : each ** most);
    }
    default:
      return 1;
  }
}

/** Whether JavaScript's own engine is sure to be quick on every text of up to this length. */
export function isTame({ tree }: Regex, length: number): boolean {
  if (length === Infinity) return ways(tree, length) <= 1000;
  const isAnchored = tree.kind === "sequence" && tree.items[0]?.kind === "start";
  return ways(tree, length) * (isAnchored ? 1 : length) <= 20_000_000;
}

export function automatonCode(scope: Scope, regex: Regex, ...options: string[]): string {
  return scope.constant(
    "pattern",
    `new ${scope.call("Automaton", regexLiteral(regex), ...options)}`,
  );
}

/** Something with a `test` method that never takes long on a text of up to this length. */
export function matcherCode(scope: Scope, regex: Regex, length: number): string {
  return isTame(regex, length)
    ? scope.constant("pattern", regexLiteral(regex))
    : automatonCode(scope, regex);
}

/** The longest text that every match holds. */
export function requiredText(node: RegexNode): string {
  switch (node.kind) {
    case "text":
      return node.text;
    case "sequence":
      return node.items.map(requiredText).reduce((a, b) => (b.length > a.length ? b : a), "");
    case "group":
      return requiredText(node.body);
    case "repeat":
      return node.min > 0 ? requiredText(node.body) : "";
    default:
      return "";
  }
}
