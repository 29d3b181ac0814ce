import { warning } from "../../../grammar/diagnostics.ts";
import { joinLiterals, type Template } from "../../../grammar/ir/index.ts";
import { effect, printTemplate } from "../../reader/meaning/actions.ts";
import { refuse, refuseUnknown } from "../../reader/meaning/failures.ts";
import { optionNamed } from "../../reader/syntax/options.ts";
import type { Word } from "../../reader/syntax/types.ts";
import { spellLike } from "../../reader/syntax/words.ts";
import { shortName } from "../../reader/tools/arguments.ts";
import { Draft, type Patch } from "../draft.ts";
import type { Token } from "../edits.ts";
import type { ToolNotes } from "../findings.ts";
import { surveyPlain } from "./files.ts";
import { noteOptions, operandTokens, refuseOption, type Reading } from "./options.ts";
import { tryBoth, shellCall } from "./scripts.ts";
import { DIRECTIVES, type Directive } from "./stat-directives.ts";
import { respellAs } from "../respell.ts";

/** BSD's spellings of the permission bits, which leave out setuid, setgid and sticky. */
const LOW_BITS = /^(?:O?Lp|A)$/;

type FormatPart = string | (Directive & { readonly width: string });

export function surveyStat(survey: ToolNotes, stat: Reading): void {
  const { exec, options, operands } = stat;
  const format = optionNamed(options, "-c", "-f", "--format", "--printf");
  // GNU's own -f, which describes the file system, takes no format.
  if (format?.name === "-f" && !format.value?.source.includes("%")) return;
  const value = format?.value;
  if (!format || !value) return surveyPlain(survey, stat);
  noteOptions(survey, stat, (draft) => {
    const other = options.find((option) => option !== format && shortName("stat", option) !== "-L");
    if (other) refuseOption(survey, "stat", other);
    const follows = options.length > 1;
    const program = follows ? "stat -L" : "stat";
    const parts = readFormat(format.name, value, draft);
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

/** The format's parts, with the newline that stat adds. */
function readFormat(option: string, word: Word, draft: Patch): FormatPart[] {
  if (word.value === undefined) refuseUnknown("each stat has its own directives", word);
  const isBsd = option === "-f";
  const text =
    option === "--printf"
      ? word.value.replace(/\\([nt\\])/g, (_, next) => ({ n: "\n", t: "\t" })[String(next)] ?? "\\")
      : `${word.value}\n`;
  const token = isBsd ? /%(-?\d*)([DOUXFS]?[HML]?.)|[^%]+/gs : /%(-?\d*)(.)|[^%]+/gs;
  return [...text.matchAll(token)].map(([whole, width = "", letters]) => {
    if (letters === undefined) return whole;
    if (isBsd && /^[nt]$/.test(letters)) return letters === "n" ? "\n" : "\t";
    if (isBsd && LOW_BITS.test(letters)) {
      const message = `GNU's stat also shows the setuid, setgid and sticky bits for ${whole}`;
      draft.warn(warning("special-bits", message, word.span));
      return { gnu: "a", bsd: letters, width };
    }
    const known = DIRECTIVES.find(({ gnu, bsd }) => letters === (isBsd ? bsd : gnu));
    return known ? { ...known, width } : refuse(`stat's ${whole} has no other spelling`, word);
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
  if (!gnu.endsWith("\n")) return false;
  // BSD's stat adds no newline to a name that ends in one.
  const ending = /(?<!%)(%%)*%N\n$/.test(bsd) ? "%n" : "";
  const [gnuFormat, bsdFormat] = [
    spellLike(format, gnu.slice(0, -1)),
    spellLike(format, bsd.slice(0, -1) + ending),
  ];
  const [onGnu, onBsd] = [
    [`${stat} -c ${gnuFormat}`, ...operands],
    [`${stat} -f ${bsdFormat}`, ...operands],
  ];
  if (task.allHave("stat -c")) return write(onGnu);
  if (parts.some((part) => typeof part !== "string" && !part.bsd)) return false;
  if (task.allHave("stat -f")) return write(onBsd);
  if (!task.target.hasOneOf("stat -c", "stat -f")) return false;
  // Of several files one could be missing, and GNU's stat -f would then describe the others' disks.
  const isOneFile =
    reading.operands.length === 1 && !operands.some((word) => word.splits || word.globs);
  if (isOneFile && tryBoth(patch, reading, onGnu, onBsd)) return true;
  const choose = "if stat -c %i / >/dev/null 2>&1; then f=-c$1; else f=-f$2; fi; shift 2";
  return write([
    `${shellCall(`${choose}; exec ${stat} "$f" "$@"`)} ${gnuFormat} ${bsdFormat}`,
    ...operands,
  ]);
}

function templateOf(parts: readonly FormatPart[], { span }: Word): Template | undefined {
  const template: Template[number][] = [];
  for (const part of parts) {
    if (typeof part === "string" || part.gnu === "%")
      template.push(typeof part === "string" ? part : "%");
    else if (!part.field || part.width.startsWith("0") || (part.width && part.field.format))
      return undefined;
    else
      template.push({ kind: "field", ...part.field, width: Number(part.width) || undefined, span });
  }
  return joinLiterals(template);
}
