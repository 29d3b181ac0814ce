import { warning, type Diagnostic } from "../../../grammar/diagnostics.ts";
import { joinLiterals, type Field, type Template } from "../../../grammar/ir/index.ts";
import { refuse, refuseUnknown } from "../meaning/failures.ts";
import { optionNamed } from "../syntax/options.ts";
import type { ToolOption, Word } from "../syntax/types.ts";

/** What follows a `%` in the format of each family of stat, and the field that it prints. */
interface Directive {
  readonly gnu: string;
  /** Absent where BSD's stat cannot print the same. */
  readonly bsd?: string;
  readonly field?: Pick<Field, "name" | "format">;
}

const FULL_TIME = "%Y-%m-%d %H:%M:%S.%N %z";
export const DIRECTIVES: readonly Directive[] = [
  { gnu: "n", bsd: "N", field: { name: "path" } },
  { gnu: "s", bsd: "z", field: { name: "size" } },
  { gnu: "b", bsd: "b", field: { name: "blocks" } },
  { gnu: "A", bsd: "Sp", field: { name: "permissions" } },
  { gnu: "U", bsd: "Su", field: { name: "owner" } },
  { gnu: "G", bsd: "Sg", field: { name: "group" } },
  { gnu: "u", bsd: "u", field: { name: "uid" } },
  { gnu: "g", bsd: "g", field: { name: "gid" } },
  { gnu: "i", bsd: "i", field: { name: "inode" } },
  { gnu: "h", bsd: "l", field: { name: "hardlinks" } },
  { gnu: "Y", bsd: "m", field: { name: "modified", format: "%s" } },
  { gnu: "X", bsd: "a", field: { name: "accessed", format: "%s" } },
  { gnu: "Z", bsd: "c", field: { name: "changed", format: "%s" } },
  { gnu: "W", bsd: "B" },
  { gnu: "d", bsd: "d" },
  { gnu: "o", bsd: "k" },
  { gnu: "%", bsd: "%" },
  { gnu: "a", field: { name: "mode" } },
  { gnu: "y", field: { name: "modified", format: FULL_TIME } },
  { gnu: "x", field: { name: "accessed", format: FULL_TIME } },
  { gnu: "z", field: { name: "changed", format: FULL_TIME } },
];

/** BSD's spellings of the permission bits, which leave out setuid, setgid and sticky. */
const LOW_BITS = /^(?:O?Lp|A)$/;

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", "\\": "\\", 0: "\0" };

export type FormatPart = string | (Directive & { readonly width: string });

export const formatOption = (options: readonly ToolOption[]): ToolOption | undefined =>
  optionNamed(options, "-c", "-f", "--format", "--printf");

/** The format's parts, with the newline that stat adds. */
export function readFormat(
  option: string,
  word: Word,
  warn: (found: Diagnostic) => void,
): FormatPart[] {
  if (word.value === undefined) refuseUnknown("each stat has its own directives", word);
  const isBsd = option === "-f";
  const text =
    option === "--printf"
      ? word.value.replace(
          /\\(\d+|.)/gs,
          (whole, next: string) =>
            ESCAPES[next] ?? refuse(`stat's ${whole} has no other spelling`, word),
        )
      : `${word.value}\n`;
  const token = isBsd ? /%(-?\d*)([DOUXFS]?[HML]?.)|[^%]+/gs : /%(-?\d*)(.)|[^%]+/gs;
  return [...text.matchAll(token)].map(([whole, width = "", letters]) => {
    if (letters === undefined) return whole;
    if (isBsd && /^[nt]$/.test(letters)) return letters === "n" ? "\n" : "\t";
    if (isBsd && LOW_BITS.test(letters)) {
      const message = `GNU's stat also shows the setuid, setgid and sticky bits for ${whole}`;
      warn(warning("special-bits", message, word.span));
      return { gnu: "a", bsd: letters, width };
    }
    const known = DIRECTIVES.find(({ gnu, bsd }) => letters === (isBsd ? bsd : gnu));
    return known ? { ...known, width } : refuse(`stat's ${whole} has no other spelling`, word);
  });
}

/** The same as a query's fields, if it has them all. */
export function templateOf(parts: readonly FormatPart[], { span }: Word): Template | undefined {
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
