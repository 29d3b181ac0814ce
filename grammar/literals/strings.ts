import { joinLiterals, type Parameter, type ParameterType, type Span } from "../ir/index.ts";
import { cite, fail } from "../messages.ts";
import { HOLE } from "../syntax/tokens.ts";

/** A parameter where it is written. What it is used for gives it its type. */
export type Mention = Pick<Parameter, "name" | "span">;

/** A string with its escapes resolved. */
export interface Decoded {
  /** Each parameter takes up one placeholder character. */
  readonly text: string;
  /** By their index in `text`. */
  readonly mentions: ReadonlyMap<number, Mention>;
  readonly span: Span;
  /** Where a stretch of `text` was written. */
  spanOf(from: number, to: number): Span;
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", 0: "\0" };
const IN_DOUBLE = /\\(["\\ntr0$])|\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}|\$\{|\r\n?|\ufffc/g;
const IN_SINGLE = /\r\n?|\ufffc/g;

/** `holes` names the values of a template tag, by their offset in the source. */
export function decodeString(
  image: string,
  span: Span,
  holes: ReadonlyMap<number, string>,
): Decoded {
  const body = image.slice(1, -1);
  const mentions = new Map<number, Mention>();
  /** From each index on, how far the source has run ahead of the text. */
  const shifts: [index: number, shift: number][] = [];
  let [text, position] = ["", 0];
  for (const match of body.matchAll(image.startsWith('"') ? IN_DOUBLE : IN_SINGLE)) {
    const [written, escaped, plain, braced] = match;
    const start = span.start + 1 + match.index;
    const here = { start, end: start + written.length };
    if (written === "${") badParameter(body.slice(match.index), here);
    text += body.slice(position, match.index);
    const name = plain ?? braced ?? holes.get(start);
    if (name) mentions.set(text.length, { name, span: here });
    if (escaped) text += ESCAPES[escaped] ?? escaped;
    else text += written.startsWith("\r") ? "\n" : HOLE;
    position = match.index + written.length;
    shifts.push([text.length, position - text.length]);
  }
  text += body.slice(position);
  const offsetOf = (index: number): number => span.start + 1 + index + shiftAt(shifts, index);
  return { text, mentions, span, spanOf: (a, b) => ({ start: offsetOf(a), end: offsetOf(b) }) };
}

function shiftAt(shifts: readonly (readonly [number, number])[], index: number): number {
  let [low, high] = [0, shifts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((shifts[middle]?.[0] ?? 0) <= index) low = middle + 1;
    else high = middle;
  }
  return shifts[low - 1]?.[1] ?? 0;
}

function badParameter(rest: string, span: Span): never {
  const [written = ""] = /^[^}\s]*\}?/.exec(rest) ?? [];
  const hint = "A parameter is `$name` or `${name}`. For the text `${`, write `\\${`.";
  const fix = { span, replacement: "\\${" };
  return fail("bad-parameter", `${cite(written)} is not a parameter`, span, hint, fix);
}

/** A value with no syntax of its own: what was bound, or one bare parameter. */
export function plainText(text: string, span: Span, mention?: Mention): Decoded {
  return { text, mentions: new Map(mention ? [[0, mention]] : []), span, spanOf: () => span };
}

export function parameterOf({ name, span }: Mention, type: ParameterType): Parameter {
  return { kind: "parameter", name, type, span };
}

/** The string, or a stretch of it, as literals and parameters. */
export function partsOf(
  { text, mentions }: Decoded,
  type: ParameterType,
  from = 0,
  to = text.length,
): (string | Parameter)[] {
  const parts: (string | Parameter)[] = [];
  let index = from;
  for (const piece of text.slice(from, to).split(/(\ufffc)/)) {
    const mention = piece === HOLE ? mentions.get(index) : undefined;
    parts.push(mention ? parameterOf(mention, type) : piece);
    index += piece.length;
  }
  return joinLiterals(parts);
}

export function refuseNul(parts: readonly unknown[], what: string, span: Span): void {
  if (parts.some((part) => typeof part === "string" && part.includes("\0")))
    fail("nul-character", `${what} cannot hold a NUL character`, span);
}

/** Text as it is written between double quotes. */
export function escapeText(text: string): string {
  return text.replace(/["\\\n\t\r\0]|\$(?=[A-Za-z_{])/g, (character) => {
    const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
    return `\\${letter ?? character}`;
  });
}

export const quote = (text: string): string => `"${escapeText(text)}"`;
