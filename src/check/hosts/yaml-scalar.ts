import { isScalar, parseDocument, type Scalar } from "yaml";
import type { Span } from "../../../grammar/ir/index.ts";
import { applyEdits, type Edit, replace, slice } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder } from "../text/excerpt.ts";
import { lineAt } from "../text/lines.ts";
import { escapeJson } from "./json.ts";

export interface ScalarPlace {
  readonly value: string;
  readonly style: Scalar.Type;
  /** With its quotes, or its block header. */
  readonly span: Span;
  /** The indentation of the collection that holds it. */
  readonly indent: number;
  /** It stands inside `[…]` or `{…}`. */
  readonly isInFlow: boolean;
}

const isBlock = (style: Scalar.Type) => style === "BLOCK_LITERAL" || style === "BLOCK_FOLDED";

function contentOf(text: string, { style, span }: ScalarPlace): Span {
  if (style === "PLAIN") return span;
  if (isBlock(style)) return { start: lineAt(text, span.start).end + 1, end: span.end };
  return { start: span.start + 1, end: span.end - 1 };
}

/** One character of the value, as the style spells it. */
const SPELLINGS: Partial<Record<Scalar.Type, RegExp>> = {
  QUOTE_SINGLE: /''|[^]/g,
  QUOTE_DOUBLE: /\\(?:x..|u.{4}|U.{8}|[^])|[^]/g,
};

function decode(spelling: string): string {
  if (spelling.length === 1) return spelling;
  return spelling === "''" ? "'" : String(parseDocument(`"${spelling}"`).toJS());
}

/** Pairs the value with its source. Folding and indenting only drop white space or make it a space. */
function align(text: string, place: ScalarPlace): ExcerptBuilder {
  const builder = new ExcerptBuilder(text);
  const content = contentOf(text, place);
  let at = 0;
  for (const match of slice(text, content).matchAll(SPELLINGS[place.style] ?? /[^]/g)) {
    const spelled = decode(match[0]);
    const character = spelled === "\n" && place.value[at] === " " ? " " : spelled;
    if (!place.value.startsWith(character, at)) continue;
    const start = content.start + match.index;
    builder.put(character, start, start + match[0].length);
    at += character.length;
  }
  return builder.put(place.value.slice(at), content.end, content.end);
}

const inSingleQuotes = (text: string) => text.replaceAll("'", "''");

function encoderFor(text: string, place: ScalarPlace): (fresh: string) => string {
  if (place.style === "QUOTE_DOUBLE") return escapeJson;
  const firstLine = /^( *)\S/m.exec(slice(text, contentOf(text, place)));
  const margin = isBlock(place.style) ? (firstLine?.[1] ?? "") : " ".repeat(place.indent + 2);
  // Where lines fold, one break reads as a space, and each further one as itself.
  const folding = place.style === "BLOCK_LITERAL" ? "" : "\n";
  return (fresh) =>
    (place.style === "QUOTE_SINGLE" ? inSingleQuotes(fresh) : fresh).replace(
      /\n+/g,
      (breaks) => folding + breaks + margin,
    );
}

/** What a scalar with this source would mean in the same place. */
function reread(source: string, { indent, isInFlow }: ScalarPlace): unknown {
  const entry = isInFlow ? `{ key: ${source} }` : `${" ".repeat(indent)}key: ${source}`;
  const document = parseDocument(entry);
  const node = document.get("key", true);
  return document.errors.length === 0 && isScalar(node) ? node.value : undefined;
}

/** Other spellings of a whole scalar, for a value that its own style cannot hold. The last always can. */
function restyled(text: string, place: ScalarPlace, value: string): string[] {
  const escaped = `"${escapeJson(value)}"`;
  if (!isBlock(place.style)) return [`'${inSingleQuotes(value)}'`, escaped];
  const comment = /\s+#.*/.exec(text.slice(place.span.start, contentOf(text, place).start));
  const ending = /\n*$/.exec(slice(text, place.span))?.[0] ?? "";
  const lines = value.replace(/\n+$/, "").replace(/^(?=.)/gm, " ".repeat(place.indent + 2));
  const header = value.endsWith("\n") ? "|" : "|-";
  return [`${header}${comment?.[0] ?? ""}\n${lines}`, escaped + (comment?.[0] ?? "")].map(
    (source) => source + ending,
  );
}

export function scalarExcerpt(text: string, place: ScalarPlace): Excerpt {
  const excerpt = align(text, place).build(encoderFor(text, place));
  const write = (edits: readonly Edit[]) => {
    const value = applyEdits(place.value, edits);
    const whole = restyled(text, place, value).map((source) => [replace(place.span, source)]);
    return [excerpt.write(edits) ?? [], ...whole].find(
      (written) => reread(applyEdits(text, written, place.span), place) === value,
    );
  };
  return { ...excerpt, write };
}
