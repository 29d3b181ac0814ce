import { has } from "../../../targets/dialects/index.ts";
import type { ToolOption } from "../../reader/syntax/types.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import type { Patch } from "../draft.ts";
import { textOfToken, type Token } from "../edits.ts";
import type { Mend, ToolNotes } from "../findings.ts";
import {
  callTokens,
  noteOptions,
  operandTokens,
  optionTokens,
  refuseOption,
  type Reading,
} from "./options.ts";
import { shellCallUsing } from "./scripts.ts";

/** For a tool whose options need nothing but their short forms. */
export function surveyPlain(notes: ToolNotes, reading: Reading): void {
  noteOptions(notes, reading, ({ edits, task }) =>
    edits.reword(reading.call.words, callTokens(reading, optionTokens(task, reading))),
  );
}

/** cp and mv. */
export function surveyCopy(notes: ToolNotes, reading: Reading): void {
  const { tool, call, exec, isFed } = reading;
  noteOptions(notes, reading, ({ edits, task }) => {
    const into = task.allAccept(tool, "-t")
      ? undefined
      : reading.options.find((option) => shortName(tool, option) === "-t");
    const change = (option: ToolOption): Token[] | undefined => {
      if (option === into || option.word.value === "--reflink=auto") return [];
      const isUsual = /^--preserve(?:=mode,ownership,timestamps)?$/.test(option.word.value ?? "");
      return isUsual ? ["-p"] : undefined;
    };
    const options = optionTokens(task, reading, change);
    if (!into) return edits.reword(call.words, callTokens(reading, options));
    const folder = into.value ?? refuseOption(task, tool, into);
    // With the dot, a missing directory is an error, as it is with -t, and not a new name.
    const inside = (path: string): string => `${path.replace(/\/$/, "")}/.`;
    const operands = operandTokens(reading);
    if (!isFed && !exec?.exec?.batched)
      return edits.reword(
        call.words,
        callTokens(reading, options, [...operands, inside(folder.source)]),
      );
    const script = shellCallUsing((inScript) =>
      [
        tool,
        ...options.map(textOfToken),
        ...operands.slice(0, -reading.operands.length || undefined).map(textOfToken),
        '"$@"',
        inside(inScript(folder)),
      ].join(" "),
    );
    edits.reword(call.words, [script, ...reading.operands]);
  });
}

export function surveyDu(notes: ToolNotes, du: Reading): void {
  const isKilobytes = has(notes.from, "du counts kilobytes");
  const hasUnit =
    du.options.some((option) => /^-(?:[bBghkm]|-si|-inodes)$/.test(shortName("du", option))) ||
    du.operands.some(({ splits, source }) => splits && /opt|flag|arg/i.test(source));
  const needsUnit = isKilobytes && !hasUnit && !notes.allHave("du counts kilobytes");
  const mend: Mend<Patch> = ({ edits, task }) =>
    edits.reword(
      du.call.words,
      callTokens(du, [...(needsUnit ? ["-k"] : []), ...optionTokens(task, du)]),
    );
  noteOptions(notes, du, mend);
  const [name] = du.call.words;
  if (!name || !needsUnit) return;
  notes.note({
    code: "unportable-tool",
    span: name.span,
    effect: "differs",
    on: (system) => !has(system, "du counts kilobytes"),
    message: (systems) => `without -k, du counts blocks of 512 bytes on ${systems}`,
    mend,
  });
}
