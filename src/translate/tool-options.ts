import { accepts, isListed, type Program } from "../../targets/dialects/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import type { ToolArguments } from "../reader/syntax/options.ts";
import type { Call, ToolOption, Word } from "../reader/syntax/types.ts";
import { quote } from "../reader/syntax/words.ts";
import type { Mend, Survey } from "./findings.ts";
import { list, type Task } from "./task.ts";

export function noteUnknownOptions(
  survey: Survey,
  program: Program,
  options: readonly ToolOption[],
  mend: Mend,
): void {
  for (const { name, word } of options) {
    if (!isListed(program, name)) continue;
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

export function refuseOption(task: Task, program: Program, option: ToolOption): never {
  const lacking = task.target.systems.filter((system) => !accepts(system, program, option.name));
  return refuse(
    `nothing on ${list(lacking)} does what ${program} ${option.name} does`,
    option.word,
  );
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
