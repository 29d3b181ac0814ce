import { forEachChild, type SyntaxNode, type Word, type WordPart } from "unbash";
import type { Span } from "../../../grammar/ir/index.ts";

export const spanOf = ({ pos, end }: { pos: number; end: number }): Span => ({ start: pos, end });

/**
 * Visits every node with its ancestors, the nearest last. Backticks that hold escapes are not
 * entered: their nodes' offsets are into another text.
 */
export function walk(
  root: SyntaxNode,
  visit: (node: SyntaxNode, ancestors: readonly SyntaxNode[]) => void,
): void {
  const ancestors: SyntaxNode[] = [];
  const enter = (node: SyntaxNode) => {
    if (node.type === "Script" && node.source !== undefined) return;
    visit(node, ancestors);
    ancestors.push(node);
    forEachChild(node, enter);
    ancestors.pop();
  };
  enter(root);
}

function isFixed(part: WordPart): boolean {
  if (part.type === "DoubleQuoted") return part.parts.every(isFixed);
  return part.type === "Literal" || part.type === "SingleQuoted" || part.type === "AnsiCQuoted";
}

/** The word's value, if the shell expands nothing in it. */
export function fixedValue(word: Word): string | undefined {
  return !word.text.startsWith("~") && (word.parts ?? []).every(isFixed) ? word.value : undefined;
}

/** Shell text without its quotes and braces, so that two spellings of a path compare equal. */
export const unquoted = (text: string): string => text.replace(/["'{}]/g, "");

/** The script changes how words are split, other than for one `read`. */
export const setsSeparators = (script: string): boolean => /\bIFS=(?!\S*\s+read\b)/.test(script);

/** Whether a program, given by name or path, reads sh syntax. */
export const isShell = (program: string): boolean =>
  /(?:^|[/\\])(?:ba|da|a|k|mk|pdk|z|ya)?sh(?:\.exe)?$/.test(program);

/** The program that a `#!` line, or a command line such as `/usr/bin/env bash -e`, starts. */
export function interpreterOf(line: string): string {
  const words = line.replace(/^#!/, "").trim().split(/\s+/);
  const isLauncher = (word: string) => /(?:^|\/)(?:env|busybox|with-contenv)$|^-|=/.test(word);
  return words.find((word) => !isLauncher(word)) ?? "";
}
