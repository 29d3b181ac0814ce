import type { CharacterSet, Regex, RegexNode } from "../../grammar/ir/index.ts";
import { escaped } from "./runtime/globs.ts";
import type { Scope } from "./scope.ts";
import { visible } from "./syntax.ts";

const SHORTHANDS: Readonly<Record<string, string>> = {
  "[0-9]": "\\d",
  "[^0-9]": "\\D",
  "[0-9A-Z_a-z]": "\\w",
  "[^0-9A-Z_a-z]": "\\W",
};

export const textSource = (text: string): string => visible(escaped(text));

export function setSource({ negated, ranges }: CharacterSet): string {
  const member = (code: number) =>
    visible(String.fromCodePoint(code).replace(/[-\\^[\]/]/, "\\$&"));
  const members = ranges.map(([from, to]) =>
    from === to ? member(from) : `${member(from)}-${member(to)}`,
  );
  const source = `[${negated ? "^" : ""}${members.join("")}]`;
  return SHORTHANDS[source] ?? source;
}

function isAtom(node: RegexNode): boolean {
  if (node.kind === "text") return [...node.text].length === 1;
  return node.kind === "any" || node.kind === "set" || node.kind === "group";
}

function repeatOperator(min: number, max: number): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return min === 0 && max === 1 ? "?" : `{${min},${max}}`;
}

function source(node: RegexNode): string {
  switch (node.kind) {
    case "text":
      return textSource(node.text);
    case "any":
      return ".";
    case "set":
      return setSource(node);
    case "start":
      return "^";
    case "end":
      return "$";
    case "boundary":
      return "\\b";
    case "sequence":
      return node.items
        .map((item) => (item.kind === "choice" ? `(?:${source(item)})` : source(item)))
        .join("");
    case "choice":
      return node.options.map(source).join("|");
    case "repeat": {
      const body = isAtom(node.body) ? source(node.body) : `(?:${source(node.body)})`;
      return body + repeatOperator(node.min, node.max);
    }
    case "group":
      return `(${source(node.body)})`;
  }
}

export function regexLiteral({ tree, ignoreCase }: Regex, flags = ""): string {
  return `/${source(tree) || "(?:)"}/${flags}${ignoreCase ? "i" : ""}su`;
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
