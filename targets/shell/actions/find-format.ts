import type { Field, FieldName, Template } from "../../../grammar/ir/index.ts";
import type { Walk } from "../find/walk.ts";
import { hasPlainParents } from "../helpers/fields.ts";
import { DEFAULT_TIME } from "../helpers/stat.ts";

const DIRECTIVES: Partial<Record<FieldName, string>> = {
  path: "p",
  name: "f",
  parent: "h",
  relative: "P",
  start: "H",
  depth: "d",
  type: "y",
  size: "s",
  blocks: "b",
  mode: "m",
  permissions: "M",
  owner: "u",
  group: "g",
  uid: "U",
  gid: "G",
  inode: "i",
  hardlinks: "n",
  target: "l",
};
const TIME_LETTERS: Partial<Record<FieldName, string>> = {
  modified: "T",
  accessed: "A",
  changed: "C",
};
const CONTROLS: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  "\\": "\\\\",
  "%": "%%",
};

/** Text as a format of printf or of find's `-printf`. */
export const formatText = (text: string): string =>
  text
    .replace(/[\n\t\r\\%]/g, (special) => CONTROLS[special] ?? special)
    .replaceAll("\0", (_, at: number, all: string) =>
      /[0-7]/.test(all.charAt(at + 1)) ? "\\000" : "\\0",
    );

/** find adds a fraction to the seconds, also where other directives hold them. */
const WITH_SECONDS: Readonly<Record<string, string>> = {
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  r: "%I:%M:%S %p",
  c: "%a %b %e %H:%M:%S %Y",
};

function timeFormat(walk: Walk, letter: string, format: string): string | undefined {
  const plain = format.replace(
    /%(.)/gs,
    (whole, directive: string) => WITH_SECONDS[directive] ?? whole,
  );
  const pieces = plain.split(/(%[sS]\.%N0|%.)/s).map((piece) => {
    if (!piece.startsWith("%")) return formatText(piece);
    if (piece.endsWith("%N0")) return `%${letter}${piece[1] === "s" ? "@" : "S"}`;
    if (/%[aAbBhpx]/.test(piece)) walk.context.need("bytes");
    const special: Record<string, string | undefined> = {
      "%%": "%%",
      "%n": "\\n",
      "%t": "\\t",
      "%S": `%.2${letter}S`,
      "%N": undefined,
    };
    return piece in special ? special[piece] : `%${letter}${piece.slice(1)}`;
  });
  return pieces.includes(undefined) ? undefined : pieces.join("");
}

function fieldFormat(
  walk: Walk,
  { name, format = DEFAULT_TIME, width, human }: Field,
): string | undefined {
  if (human) return undefined;
  const letter = TIME_LETTERS[name];
  if (letter) return timeFormat(walk, letter, format);
  // Where dirname gives `/`, %h gives nothing.
  if (name === "parent" && !hasPlainParents(walk, () => true)) return undefined;
  const directive = DIRECTIVES[name];
  return directive && `%${width ?? ""}${directive}`;
}

/** The template as a format for `-printf`, if that can say it all. */
export function findFormat(walk: Walk, template: Template): string | undefined {
  const pieces = template.map((part) => {
    if (typeof part === "string") return formatText(part);
    return part.kind === "field" ? fieldFormat(walk, part) : undefined;
  });
  return pieces.includes(undefined) ? undefined : pieces.join("");
}
