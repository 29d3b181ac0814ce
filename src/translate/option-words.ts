import type { ToolOption } from "../reader/syntax/types.ts";
import { textOfToken, type Token } from "./edits.ts";

export const withValue = (name: string, { value }: ToolOption): Token[] =>
  value ? [name, value] : [name];

/**
 * The words of these options, where `change` gives the new ones for an option or nothing to keep it.
 * Letters that shared a word go on sharing one where they can.
 */
export function respellOptions(
  options: readonly ToolOption[],
  change: (option: ToolOption) => Token[] | undefined,
): Token[] {
  return [...new Set(options.map(({ word }) => word))].flatMap((word) => {
    const group = options.filter((option) => option.word === word);
    const changes = group.map(change);
    const value = group.at(-1)?.value;
    if (changes.every((tokens) => !tokens))
      return value && value.span !== word.span ? [word, value] : [word];
    const tokens = group.flatMap((option, at) => changes[at] ?? withValue(option.name, option));
    return cluster(tokens);
  });
}

function cluster(tokens: readonly Token[]): Token[] {
  const count = tokens.findIndex((token) => typeof token !== "string" || !/^-\w$/.test(token));
  const letters = tokens.slice(0, count < 0 ? tokens.length : count).map(textOfToken);
  if (letters.length < 2) return [...tokens];
  return [`-${letters.join("").replaceAll("-", "")}`, ...tokens.slice(letters.length)];
}
