import { accepts, type Program } from "../reader/facts.ts";
import { refuse } from "../reader/meaning/failures.ts";
import type { ToolArguments } from "../reader/syntax/options.ts";
import type { Call, ToolOption, Word } from "../reader/syntax/types.ts";
import { quote } from "../reader/syntax/words.ts";
import { textOfToken, type Token } from "./edits.ts";
import { list, type Mend, type Survey } from "./findings.ts";

export function noteUnknownOptions(
  survey: Survey,
  program: Program,
  options: readonly ToolOption[],
  mend: Mend,
): void {
  for (const { name, word } of options) {
    survey.note({
      code: program === "xargs" ? "unportable-xargs" : "unportable-tool",
      span: word.span,
      effect: "fails",
      on: (system) => !accepts(system, program, name),
      message: (systems) => `${program} ${name} fails, or means something else, on ${systems}`,
      mend,
    });
  }
}

export function refuseOption(survey: Survey, program: Program, option: ToolOption): never {
  const lacking = survey.target.systems.filter((system) => !accepts(system, program, option.name));
  return refuse(
    `nothing on ${list(lacking)} does what ${program} ${option.name} does`,
    option.word,
  );
}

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

/** The operands, after the `--` that the call may have had before them. */
export function operandTokens(call: Call, { operands }: ToolArguments): Word[] {
  return [...call.words.filter(({ value }) => value === "--").slice(0, 1), ...operands];
}

/** `sh -c SCRIPT sh`, to which the words that follow are `"$@"`. */
export const shellCall = (script: string): string => `sh -c ${quote(script)} sh`;

/**
 * A `shellCall` whose script uses some of the command's words. Those that the outer shell must
 * expand travel as arguments, so that no value becomes script text.
 */
export function shellCallUsing(build: (inScript: (word: Word) => string) => string): string {
  const passed: Word[] = [];
  const script = build((word) => {
    if (word.globs || word.splits) refuse(`${word.source} may be several words`, word, "quote it");
    if (word.value !== undefined && /^[\w./=:,+-]+$/.test(word.value)) return word.value;
    return `"$a${passed.push(word)}"`;
  });
  const names = passed.map((_, index) =>
    `a${index + 1}=\${${index + 1}}`.replace(/\{(\d)\}/, "$1"),
  );
  const prelude = names.length > 0 ? `${names.join(" ")}; shift ${names.length}; ` : "";
  return [shellCall(prelude + script), ...passed.map(({ source }) => source)].join(" ");
}
