import { tokenMatcher, type CstNode, type IToken, type TokenType } from "chevrotain";
import type { Span } from "../ir/index.ts";
import { keywordOf, spanOf } from "./tokens.ts";
import type { Keyword } from "./words.ts";

/** A node of the concrete syntax tree, with its children in source order. */
export interface Syntax {
  readonly rule: string;
  readonly children: readonly (Syntax | IToken)[];
  readonly span: Span;
}

export const isToken = (child: Syntax | IToken): child is IToken => "image" in child;
export const extentOf = (child: Syntax | IToken): Span =>
  isToken(child) ? spanOf(child) : child.span;
const startOf = (child: Syntax | IToken): number =>
  isToken(child) ? child.startOffset : child.span.start;

/** Chevrotain files children by name, which loses their order. */
export function inSourceOrder(node: CstNode): Syntax {
  const children: (Syntax | IToken)[] = [];
  for (const name in node.children) {
    for (const child of node.children[name] ?? [])
      children.push("image" in child ? child : inSourceOrder(child));
  }
  if (children.length > 1) children.sort((a, b) => startOf(a) - startOf(b));
  const [first, last] = [children[0], children.at(-1)];
  const span = { start: first ? startOf(first) : 0, end: last ? extentOf(last).end : 0 };
  return { rule: node.name, children, span };
}

export function nodesOf(node: Syntax, ...rules: string[]): Syntax[] {
  return node.children.filter(
    (child): child is Syntax => !isToken(child) && rules.includes(child.rule),
  );
}

export const tokensOf = (node: Syntax): IToken[] => node.children.filter(isToken);

export function findToken(node: Syntax, ...types: TokenType[]): IToken | undefined {
  return tokensOf(node).find((token) => types.some((type) => tokenMatcher(token, type)));
}

/** The first of the node's own keywords that is among the choices. */
export function findWord<Word extends Keyword>(
  node: Syntax,
  choices: readonly Word[],
): Word | undefined {
  const present = tokensOf(node).map(keywordOf);
  for (const word of present) {
    const chosen = choices.find((choice) => choice === word);
    if (chosen) return chosen;
  }
  return undefined;
}

export const hasWord = (node: Syntax, word: Keyword): boolean => !!findWord(node, [word]);

/** For a part that the grammar guarantees. */
export function required<Part>(part: Part | undefined): Part {
  if (part === undefined) throw new Error("The syntax tree does not follow the grammar");
  return part;
}

export const nodeOf = (node: Syntax, rule: string): Syntax => required(nodesOf(node, rule)[0]);
export const tokenOf = (node: Syntax, ...types: TokenType[]): IToken =>
  required(findToken(node, ...types));
export const wordOf = <Word extends Keyword>(node: Syntax, choices: readonly Word[]): Word =>
  required(findWord(node, choices));
