import { refuse } from "../../reader/meaning/failures.ts";
import type { ToolOption } from "../../reader/syntax/types.ts";
import { leadingText, withoutPrefix } from "../../reader/syntax/words.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import type { Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import { lacks, type Mend, type ToolNotes } from "../findings.ts";
import { callTokens, noteOptions, optionTokens, type Reading } from "./options.ts";

/** A filter treats several files as one, where head and tail take each by itself. */
const hasOneInput = ({ operands, isFed, exec }: Reading): boolean =>
  !isFed &&
  !exec?.exec?.batched &&
  operands.length <= 1 &&
  !operands[0]?.splits &&
  !operands[0]?.globs;

const isNegative = ({ value }: ToolOption): boolean =>
  !!value && leadingText(value).startsWith("-");

/** The number that `4K` or `1MB` stands for. */
function withoutUnit({ value }: ToolOption): number | undefined {
  const [, digits, unit = "", decimal] =
    /^(\d+)([kKMG])(?:iB|(B))?$/.exec(value?.value ?? "") ?? [];
  if (!digits) return undefined;
  return Number(digits) * (decimal ? 1000 : 1024) ** ("KMG".indexOf(unit.toUpperCase()) + 1);
}

export function surveyHead(notes: ToolNotes, head: Reading): void {
  const negative = head.options.find(isNegative);
  const mend: Mend<Patch> = ({ edits, task }) => {
    const inFull = (option: ToolOption): Token[] | undefined => {
      const count = withoutUnit(option);
      const name = shortName("head", option);
      return count && task.allAccept("head", name) ? [name, String(count)] : undefined;
    };
    const isKept = !negative || task.allHave("head counts from the end");
    const tokens = isKept
      ? callTokens(head, optionTokens(task, head, inFull))
      : allButLast(head, negative);
    edits.reword(head.call.words, tokens);
  };
  noteOptions(notes, head, mend);
  for (const option of head.options) {
    const { value, word } = option;
    if (!value || (option !== negative && !withoutUnit(option))) continue;
    notes.note({
      code: "unportable-tool",
      span: { start: word.span.start, end: value.span.end },
      effect: "fails",
      on: lacks(option === negative ? "head counts from the end" : "head takes units"),
      message: (systems) =>
        `head takes no ${option === negative ? "negative count" : "unit after a count"} on ${systems}`,
      mend,
    });
  }
}

function allButLast(head: Reading, option: ToolOption): Token[] {
  const { value, word } = option;
  const count = value && withoutPrefix(value, 1);
  const isLines = shortName("head", option) === "-n" && head.options.length === 1;
  if (!count || !isLines || !hasOneInput(head) || /\D/.test(count.value ?? ""))
    refuse("only all but the last lines of one input can be said another way", word);
  if (count.value === "1") return ["sed", "'$d'", ...head.operands];
  // awk would take a file named a=b for an assignment.
  if (head.operands.length > 0 && !head.placed)
    refuse("awk would need the file as its standard input", word);
  const input = head.operands
    .filter(({ value }) => value !== "-")
    .map(({ source }) => `<${source}`);
  return ["awk", `-v n=${count.source}`, "'{ a[NR] = $0 } NR > n { print a[NR - n] }'", ...input];
}

export function surveyTail(notes: ToolNotes, tail: Reading): void {
  const reverses = tail.options.length === 1 && tail.options[0]?.name === "-r" && hasOneInput(tail);
  noteOptions(notes, tail, ({ edits, task }) =>
    edits.reword(
      tail.call.words,
      reverses
        ? ["sed", "'1!G;h;$!d'", ...tail.operands]
        : callTokens(tail, optionTokens(task, tail)),
    ),
  );
}
