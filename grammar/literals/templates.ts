import {
  FIELD_NAMES,
  isField,
  joinLiterals,
  type CommandTemplate,
  type Field,
  type FieldName,
  type ParameterType,
  type Paths,
  type PathTemplate,
  type Span,
  type Template,
} from "../ir/index.ts";
import { cite, fail } from "../messages.ts";
import { intendedWord } from "../syntax/synonyms.ts";
import { writtenPath } from "./paths.ts";
import { partsOf, type Decoded } from "./strings.ts";

/** The letters that may follow `%` in a time format: what every target's strftime has, and `N`. */
export const TIME_DIRECTIVES = "aAbBcCdDeFgGhHIjklmMnNprRsStTuUVwWxXyYzZ%";

const TIMES: readonly FieldName[] = ["modified", "accessed", "changed"];
const WIDEST = 1000;

/** A template for `print`, where `{}` is text. */
export const readTemplate = (template: Decoded): Template =>
  withoutPaths(readParts(template, false, "text"));

/** A template for a command, where `{}` is `{path}`. */
export const readCommandTemplate = (template: Decoded): CommandTemplate =>
  readParts(template, true, "text");

/** A template that names a file. `{}` is `{path}`, and no parameter may be empty. */
export function readPathTemplate(template: Decoded): PathTemplate {
  const parts = withoutPaths(readParts(template, true, "path"));
  const { home, text, span } = writtenPath(parts, template.span);
  return { home, template: mayTurnAbsolute(text) && !home ? ["./", ...text] : text, span };
}

/** `{ext}/` would be `/` for a name with no extension. */
function mayTurnAbsolute(template: Template): boolean {
  const mayBeEmpty = (part: Template[number]): boolean =>
    isField(part) && /^(?:ext|relative)$/.test(part.name);
  const index = template.findIndex((part) => !mayBeEmpty(part));
  const next = template[index];
  return index > 0 && (typeof next !== "string" || next.startsWith("/"));
}

function withoutPaths(template: CommandTemplate): Template {
  return template.map((part) => {
    if (typeof part === "string" || part.kind !== "paths") return part;
    const fix = { span: part.span, replacement: "{path}" };
    return fail("misplaced-paths", "`{paths}` is only for `run`", part.span, "Use `{path}`.", fix);
  });
}

function readParts(template: Decoded, hasShortPath: boolean, type: ParameterType): CommandTemplate {
  const { text } = template;
  const parts: CommandTemplate[number][] = [];
  const sign = /\$\{|\{\{|\}\}?|\{(?:([A-Za-z_]\w*)(?::([^{}]*))?)?\}/g;
  let position = 0;
  // The brace that closes a shell's `${…}` is never half of a `}}`.
  let openExpansions = 0;
  for (let match = sign.exec(text); match; match = sign.exec(text)) {
    const [written, word, detail] = match;
    const { index } = match;
    let part: string | Field | Paths | undefined;
    if (written === "${") openExpansions++;
    else if (written.startsWith("}") && openExpansions > 0) {
      openExpansions--;
      sign.lastIndex = index + 1;
    } else if (written === "{{" || written === "}}") part = written.charAt(0);
    else if (word || (hasShortPath && written === "{}")) {
      const span = template.spanOf(index, sign.lastIndex);
      part = readField(word ?? "path", detail, span);
      if (part && partsOf(template, "text", index, sign.lastIndex).length > 1)
        fail("bad-field", "A parameter cannot stand inside a field", span);
    }
    if (part === undefined) continue;
    for (const piece of partsOf(template, type, position, index)) parts.push(piece);
    parts.push(part);
    position = sign.lastIndex;
  }
  return joinLiterals([...parts, ...partsOf(template, type, position)]);
}

/** Nothing for text that only looks a little like a field, such as `{a: 1}`. */
function readField(
  word: string,
  detail: string | undefined,
  span: Span,
): Field | Paths | undefined {
  if (word.toLowerCase() === "paths" && detail === undefined) return { kind: "paths", span };
  const name = FIELD_NAMES.find((field) => field === word.toLowerCase());
  if (!name) return detail === undefined || /^[%<>]/.test(detail) ? unknown(word, span) : undefined;
  const field: Field = { kind: "field", name, span };
  if (detail === undefined) return field;
  if (TIMES.includes(name)) return { ...field, format: checkedFormat(detail, span) };
  if (name === "size" && detail.toLowerCase() === "human") return { ...field, human: true };
  const [, side, digits] = /^([<>])([1-9]\d*)$/.exec(detail) ?? [];
  if (!digits || Number(digits) > WIDEST) {
    const hint = `Pad it as \`{${name}:>10}\` or \`{${name}:<10}\`. For braces as text, double them.`;
    fail("bad-field", `${cite(detail)} is not a width from 1 to ${WIDEST}`, span, hint);
  }
  return { ...field, width: side === ">" ? Number(digits) : -Number(digits) };
}

function unknown(word: string, span: Span): never {
  const meant = intendedWord(word, [...FIELD_NAMES, "paths"]);
  const message = `Unknown field ${cite(`{${word}}`)}`;
  if (!meant) {
    const hint = `For braces as text, double them. The fields are ${FIELD_NAMES.join(", ")}.`;
    fail("unknown-field", message, span, hint);
  }
  const name = { start: span.start + 1, end: span.start + 1 + word.length };
  const hint = `Did you mean \`{${meant}}\`?`;
  return fail("unknown-field", message, span, hint, { span: name, replacement: meant });
}

function checkedFormat(format: string, span: Span): string {
  const hint = `After \`%\` comes one of ${[...TIME_DIRECTIVES].join(" ")}`;
  if (!format.includes("%") || format.includes("\0"))
    fail("bad-field", `${cite(format)} is not a time format such as \`%Y-%m-%d\``, span, hint);
  for (const [directive, letter] of format.matchAll(/%(.?)/gsu)) {
    if (!letter || !TIME_DIRECTIVES.includes(letter))
      fail("bad-field", `Not every system knows the time format ${cite(directive)}`, span, hint);
  }
  return format;
}
