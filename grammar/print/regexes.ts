import type { CharacterRange, CharacterSet, Regex, RegexNode } from "../ir/index.ts";
import { classRanges } from "../literals/sets.ts";

export function printRegex({ tree, ignoreCase }: Regex): string {
  return `/${printNode(tree) || "(?:)"}/${ignoreCase ? "i" : ""}`;
}

function escape(character: string, specials: string): string {
  if (specials.includes(character)) return `\\${character}`;
  if (!/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(character)) return character;
  const named = { "\n": "\\n", "\t": "\\t", "\r": "\\r" }[character];
  return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function printNode(node: RegexNode): string {
  switch (node.kind) {
    case "text":
      return [...node.text].map((character) => escape(character, "\\^$.*+?()[]{}|/")).join("");
    case "any":
      return ".";
    case "set":
      return printSet(node);
    case "start":
      return "^";
    case "end":
      return "$";
    case "boundary":
      return "\\b";
    case "sequence":
      return node.items
        .map((item) => (item.kind === "choice" ? wrap(item) : printNode(item)))
        .join("");
    case "choice":
      return node.options.map(printNode).join("|");
    case "group":
      return `(${printNode(node.body)})`;
    case "repeat":
      return (isAtom(node.body) ? printNode(node.body) : wrap(node.body)) + printCount(node);
  }
}

const wrap = (node: RegexNode): string => `(?:${printNode(node)})`;

const isAtom = (node: RegexNode): boolean =>
  node.kind === "text" ? [...node.text].length === 1 : ["any", "set", "group"].includes(node.kind);

function printCount({ min, max }: { readonly min: number; readonly max: number }): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  return min === max ? `{${min}}` : min === 0 && max === 1 ? "?" : `{${min},${max}}`;
}

function printSet({ ranges, negated }: CharacterSet): string {
  const escapes = { d: "digit", w: "word", s: "space" };
  for (const [letter, name] of Object.entries(escapes)) {
    if (String(classRanges(name)) === String(ranges))
      return `\\${negated ? letter.toUpperCase() : letter}`;
  }
  const member = (code: number): string => escape(String.fromCodePoint(code), "\\^[]-/");
  const printRange = ([from, to]: CharacterRange): string =>
    member(from) + (to > from + 1 ? "-" : "") + (to > from ? member(to) : "");
  return `[${negated ? "^" : ""}${ranges.map(printRange).join("")}]`;
}
