import type { ToolOption, Word } from "./types.ts";
import { leadingText, withoutPrefix } from "./words.ts";

/** How a program reads its options, in the manner of getopt. */
export interface OptionSyntax {
  /** Short options that take the rest of their word, or else the next word. */
  readonly valued: string;
  /** Short options that take only the rest of their word. */
  readonly attached?: string;
  /** Long options that take the next word when they have no `=`. */
  readonly valuedLong?: readonly string[];
  /** Options may follow operands. */
  readonly permutes?: boolean;
}

export interface ToolArguments {
  readonly options: readonly ToolOption[];
  readonly operands: readonly Word[];
}

export function readOptions(args: readonly Word[], syntax: OptionSyntax): ToolArguments {
  const options: ToolOption[] = [];
  const operands: Word[] = [];
  const rest = [...args];
  for (let word = rest.shift(); word; word = rest.shift()) {
    const text = leadingText(word);
    if (word.value === "--") break;
    if (text.startsWith("--")) options.push(longOption(word, rest, syntax));
    else if (/^-./s.test(text)) options.push(...shortOptions(word, rest, syntax));
    else {
      operands.push(word);
      if (!syntax.permutes) break;
    }
  }
  return { options, operands: [...operands, ...rest] };
}

function longOption(word: Word, rest: Word[], syntax: OptionSyntax): ToolOption {
  const text = leadingText(word);
  const equals = text.indexOf("=");
  if (equals > 0)
    return { name: text.slice(0, equals), word, value: withoutPrefix(word, equals + 1) };
  return { name: text, word, value: syntax.valuedLong?.includes(text) ? rest.shift() : undefined };
}

function shortOptions(word: Word, rest: Word[], syntax: OptionSyntax): ToolOption[] {
  const options: ToolOption[] = [];
  const text = leadingText(word);
  for (let at = 1; at < text.length; at++) {
    const letter = text.charAt(at);
    const name = `-${letter}`;
    const valued = syntax.valued.includes(letter);
    if (valued || syntax.attached?.includes(letter)) {
      const isLast = at + 1 === word.value?.length;
      const value = isLast ? (valued ? rest.shift() : undefined) : withoutPrefix(word, at + 1);
      return [...options, { name, word, value }];
    }
    options.push({ name, word });
  }
  return options;
}

/** The last option that has one of these names. */
export function optionNamed(
  options: readonly ToolOption[],
  ...names: string[]
): ToolOption | undefined {
  return options.findLast(({ name }) => names.includes(name));
}
