import { warning } from "../../../grammar/diagnostics.ts";
import { effect, holdsBraces, printTemplate } from "../../reader/meaning/actions.ts";
import { refuse } from "../../reader/meaning/failures.ts";
import type { Word } from "../../reader/syntax/types.ts";
import { spellLike } from "../../reader/syntax/words.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import { formatOption, readFormat, templateOf, type FormatPart } from "../../reader/tools/stat.ts";
import { Draft, type Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import type { ToolNotes } from "../findings.ts";
import { surveyPlain } from "./files.ts";
import { noteOptions, operandTokens, refuseOption, type Reading } from "./options.ts";
import { eitherStat, shellCall, tryBoth } from "./scripts.ts";
import { respellAs } from "../respell.ts";

export function surveyStat(survey: ToolNotes, stat: Reading): void {
  const { exec, options, operands } = stat;
  const format = formatOption(options);
  // GNU's own -f, which describes the file system, takes no format.
  if (format?.name === "-f" && !format.value?.source.includes("%")) return;
  const value = format?.value;
  if (!format || !value) return surveyPlain(survey, stat);
  noteOptions(survey, stat, (draft) => {
    const other = options.find((option) => option !== format && shortName("stat", option) !== "-L");
    if (other) refuseOption(survey, "stat", other);
    if (exec && holdsBraces(value))
      refuse("find would put a name into the new format", value, "use %n");
    const follows = options.length > 1;
    const program = follows ? "stat -L" : "stat";
    const parts = readFormat(format.name, value, (found) => draft.warn(found));
    if (mendCall(draft, stat, program, value, parts)) return;
    const template = templateOf(parts, value);
    const isEachEntry =
      exec?.name === "-exec" && operands.length === 1 && operands[0]?.value === "{}";
    if (draft instanceof Draft && isEachEntry && !follows && template)
      return respellAs(draft, exec, effect(printTemplate(template, exec.span)));
    const close = parts.map((part) =>
      typeof part !== "string" && part.gnu === "a" ? { ...part, bsd: "Lp" } : part,
    );
    if (!mendCall(draft, stat, program, value, close))
      refuse("BSD's stat cannot print all that this format asks for", value);
    draft.warn(
      warning(
        "special-bits",
        "BSD's %Lp leaves out the setuid, setgid and sticky bits",
        value.span,
      ),
    );
  });
}

/** Says whether the targets' stats can print the same. */
function mendCall(
  patch: Patch,
  reading: Reading,
  stat: string,
  format: Word,
  parts: FormatPart[],
): boolean {
  const { task } = patch;
  const operands = operandTokens(reading);
  const write = (tokens: Token[]): true => {
    patch.edits.reword(reading.call.words, tokens);
    return true;
  };
  const spell = (family: "gnu" | "bsd"): string =>
    parts
      .map((part) => (typeof part === "string" ? part : `%${part.width}${part[family]}`))
      .join("");
  const [gnu, bsd] = [spell("gnu"), spell("bsd")];
  if (!gnu.endsWith("\n") || gnu.includes("\0")) return false;
  // BSD's stat adds no newline to a name that ends in one.
  const ending = /(?<!%)(%%)*%N\n$/.test(bsd) ? "%n" : "";
  const [gnuFormat, bsdFormat] = [gnu.slice(0, -1), bsd.slice(0, -1) + ending];
  const [onGnu, onBsd] = [
    [`${stat} -c ${spellLike(format, gnuFormat)}`, ...operands],
    [`${stat} -f ${spellLike(format, bsdFormat)}`, ...operands],
  ];
  if (task.allHave("stat -c")) return write(onGnu);
  if (parts.some((part) => typeof part !== "string" && !part.bsd)) return false;
  if (task.allHave("stat -f")) return write(onBsd);
  if (!task.target.hasOneOf("stat -c", "stat -f")) return false;
  // Of several files one could be missing, and GNU's stat -f would then describe the others' disks.
  const isOneFile =
    reading.operands.length === 1 && !operands.some((word) => word.splits || word.globs);
  if (isOneFile && tryBoth(patch, reading, onGnu, onBsd)) return true;
  const script = eitherStat(
    [...stat.split(" "), "-c", gnuFormat],
    [...stat.split(" "), "-f", bsdFormat],
  );
  return write([shellCall(script), ...operands]);
}
