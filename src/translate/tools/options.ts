import { accepts, isListed, TOOLS, type ToolName } from "../../../targets/dialects/index.ts";
import { refuse } from "../../reader/meaning/failures.ts";
import type { ToolArguments } from "../../reader/syntax/options.ts";
import type { Call, PlacedCommand, Primary, ToolOption, Word } from "../../reader/syntax/types.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import type { Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import { lacks, type Mend, type ToolNotes } from "../findings.ts";
import { respellOptions, withValue } from "../option-words.ts";
import { list, type Task } from "../task.ts";

/** A call of a tool, and what runs it. */
export interface Use {
  readonly call: Call;
  /** The primary that runs it, if find does. */
  readonly exec?: Primary;
  /** xargs adds operands after its last word. */
  readonly isFed?: boolean;
  /** Its place, if the shell itself runs it. */
  readonly placed?: PlacedCommand;
}

/** A call whose words have been read. */
export interface Reading extends Use, ToolArguments {
  readonly tool: ToolName;
}

/** An operand that may well hold options, as `$flags` does. */
const mayHoldOptions = ({ splits, value, source }: Word): boolean =>
  splits || (value === undefined && /opt|flag|arg|inplace|in_place/i.test(source));

/** Notes each option that a target lacks, or does not read where it stands. */
export function noteOptions(
  notes: ToolNotes,
  reading: Omit<Reading, keyof Use>,
  mend: Mend<Patch>,
): void {
  const { tool, options, operands } = reading;
  const code = tool === "xargs" ? "unportable-xargs" : "unportable-tool";
  for (const { name, word } of options.filter(({ name }) => isListed(tool, name))) {
    notes.note({
      code,
      span: word.span,
      effect: "fails",
      on: (system) => !accepts(system, tool, name),
      message: (systems) =>
        name.startsWith("--")
          ? `there is no ${tool} ${name} on ${systems}`
          : `${tool} ${name} fails, or means something else, on ${systems}`,
      mend,
    });
  }

  const first = operands.find((operand) => !mayHoldOptions(operand));
  const late = first && options.find(({ word }) => word.span.start > first.span.start);
  if (!late || tool === "grep" || tool === "sort") return;
  notes.note({
    code,
    span: late.word.span,
    effect: "fails",
    on: lacks(tool === "touch" ? "touch options follow operands" : "options follow operands"),
    message: (systems) => `on ${systems}, ${tool} reads no option after ${first.source}`,
    mend,
  });
}

export function refuseOption(task: Task, tool: ToolName, option: ToolOption): never {
  const lacking = task.target.systems.filter((system) => !accepts(system, tool, option.name));
  return refuse(`${tool} has no other spelling of ${option.name} on ${list(lacking)}`, option.word);
}

/** An option's short form, or nothing if all the targets take it as it is. */
export function shortened(task: Task, tool: ToolName, option: ToolOption): Token[] | undefined {
  if (!isListed(tool, option.name) || task.allAccept(tool, option.name)) return undefined;
  const name = shortName(tool, option);
  const letter = name.charAt(1);
  const { valued, attached } = TOOLS[tool];
  if (!task.allAccept(tool, name)) refuseOption(task, tool, option);
  if (option.value && attached?.includes(letter)) return [name + option.value.source];
  if (option.value && !valued.includes(letter)) refuseOption(task, tool, option);
  return withValue(name, option);
}

/** The options in spellings that all the targets take. `change` speaks first for each. */
export function optionTokens(
  task: Task,
  { tool, options }: Reading,
  change: (option: ToolOption) => Token[] | undefined = () => undefined,
): Token[] {
  return respellOptions(options, (option) => change(option) ?? shortened(task, tool, option));
}

/** The operands, after the `--` that the call may have had before them. */
export function operandTokens({ call, operands }: Reading): Word[] {
  return [...call.words.filter(({ value }) => value === "--").slice(0, 1), ...operands];
}

/** The whole call, with these options in front of its operands. */
export function callTokens(
  reading: Reading,
  options: readonly Token[],
  operands: readonly Token[] = operandTokens(reading),
): Token[] {
  const { call } = reading;
  const last = reading.options.at(-1)?.word.span.start ?? 0;
  const isEarly = (token: Token): boolean =>
    typeof token !== "string" && mayHoldOptions(token) && token.span.start < last;
  const early = operands.findIndex((token) => !isEarly(token));
  const cut = early < 0 ? operands.length : early;
  return [...call.words.slice(0, 1), ...operands.slice(0, cut), ...options, ...operands.slice(cut)];
}
