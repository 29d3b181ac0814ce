import type { Word as ShellWord, WordPart } from "unbash";
import type { Span } from "../../../grammar/ir/index.ts";
import type { OpaquePiece, Piece, Word } from "./types.ts";

/** The text that the shell parser's positions index: the script, or the inside of backticks. */
export interface Region {
  readonly text: string;
  /** Where a position lies in the whole script. */
  readonly place: (position: number) => number;
  readonly backticks: number;
}

/** Stands for a value that make or a workflow pastes in before the shell reads, in any quoting. */
const HOST_MARK = /\uE000\d+\uE001/y;

function markAt(text: string, position: number): string | undefined {
  HOST_MARK.lastIndex = position;
  return HOST_MARK.exec(text)?.[0];
}

export function spanIn(region: Region, node: { pos: number; end: number }): Span {
  return { start: region.place(node.pos), end: region.place(node.end) };
}

export function wordOf(pieces: readonly Piece[], source: string, span: Span): Word {
  const texts = pieces.filter((piece) => piece.kind === "text");
  const unquoted = texts.map(({ text, quoted }) => (quoted ? "x" : text)).join("");
  return {
    span,
    source,
    pieces,
    value: texts.length === pieces.length ? texts.map(({ text }) => text).join("") : undefined,
    globs: /[*?]/.test(unquoted) || /^[^[]*\[.+\]/s.test(unquoted),
    splits: pieces.some((piece) => piece.kind === "opaque" && piece.splits),
  };
}

export function readWord(word: ShellWord, region: Region): Word {
  const pieces: Piece[] = [];

  function addText(text: string, quoted: boolean): void {
    const last = pieces.at(-1);
    if (last?.kind === "text" && last.quoted === quoted)
      pieces[pieces.length - 1] = { ...last, text: last.text + text };
    else pieces.push({ kind: "text", text, quoted });
  }

  function addOpaque(
    node: { pos: number; end: number },
    facts: Omit<OpaquePiece, "kind" | "source" | "span">,
  ): void {
    const source = region.text.slice(node.pos, node.end);
    pieces.push({ kind: "opaque", source, span: spanIn(region, node), ...facts });
  }

  function addLiteral(pos: number, end: number, quote: OpaquePiece["quote"]): void {
    const { text } = region;
    for (let at = pos; at < end; at++) {
      const mark = markAt(text, at);
      const next = at + 1 < end && !markAt(text, at + 1) ? text.charAt(at + 1) : "";
      const escapes = quote === "" || (quote === '"' && '"$`\\\n'.includes(next));
      if (mark) {
        addOpaque({ pos: at, end: at + mark.length }, { quote, origin: "host", splits: !quote });
        at += mark.length - 1;
      } else if (text[at] === "\\" && next && escapes) {
        if (next !== "\n") addText(next, true);
        at++;
      } else addText(text.charAt(at), quote !== "");
    }
  }

  function addPart(part: WordPart, quote: "" | '"'): void {
    const splits = quote === "";
    switch (part.type) {
      case "Glob":
        if (!part.parts) return addText(part.text, false);
        addText("[", false);
        for (const inner of part.parts) addPart(inner, quote);
        return addText("]", false);
      case "Literal":
      case "ExtendedGlob":
        return addLiteral(part.pos, part.end, quote);
      case "SingleQuoted":
        return addLiteral(part.pos + 1, part.end - 1, "'");
      case "AnsiCQuoted":
        return addText(part.value, true);
      case "DoubleQuoted":
      case "LocaleString":
        return part.parts.forEach((inner) => addPart(inner, '"'));
      case "SimpleExpansion":
      case "ParameterExpansion":
        return addOpaque(part, { quote, origin: "variable", ...variableFacts(part.text, splits) });
      case "CommandExpansion":
        return addOpaque(part, { quote, origin: "substitution", splits });
      case "ProcessSubstitution":
        return addOpaque(part, { quote, origin: "substitution", splits: false });
      case "ArithmeticExpansion":
        return addOpaque(part, { quote, origin: "arithmetic", splits: false });
      case "BraceExpansion":
        return addOpaque(part, { quote, origin: "braces", splits: true });
    }
  }

  if (word.parts) for (const part of word.parts) addPart(part, "");
  else addLiteral(word.pos, word.end, "");

  const source = region.text.slice(word.pos, word.end);
  const tilde = /^~[\w.-]*(?=\/|$)/.exec(source)?.[0];
  const span = spanIn(region, word);
  if (!tilde) return wordOf(pieces, source, span);
  const home: OpaquePiece = {
    kind: "opaque",
    source: tilde,
    quote: "",
    origin: "tilde",
    splits: false,
    span: spanIn(region, { pos: word.pos, end: word.pos + tilde.length }),
  };
  return wordOf([home, ...dropText(pieces, tilde.length)], source, span);
}

function variableFacts(
  text: string,
  unquoted: boolean,
): Pick<OpaquePiece, "variable" | "modifier" | "splits"> {
  const [, bare, braced, operator, operand = ""] =
    /^\$(?:(\w+)|\{(\w+)(?:(:?[-=?+]|[#%/^,:])(.*))?\})$/s.exec(text) ?? [];
  return {
    variable: bare ?? braced,
    modifier: operator ? { operator, operand } : undefined,
    splits: unquoted || /^\$(?:@|\{@|\{\w+\[@\])/.test(text),
  };
}

function dropText(pieces: readonly Piece[], length: number): readonly Piece[] {
  const [first, ...rest] = pieces;
  if (length === 0 || first?.kind !== "text") return pieces;
  return first.text.length > length
    ? [{ ...first, text: first.text.slice(length) }, ...rest]
    : dropText(rest, length - first.text.length);
}

/** The literal text before the first opaque piece. */
export function leadingText(word: Word): string {
  let text = "";
  for (const piece of word.pieces) {
    if (piece.kind === "opaque") break;
    text += piece.text;
  }
  return text;
}

/** The word without its first characters, which are literal. It keeps the span of the whole. */
export function withoutPrefix(word: Word, length: number): Word {
  const pieces = dropText(word.pieces, length);
  const prefix = leadingText(word).slice(0, length);
  const source = word.source.startsWith(prefix) ? word.source.slice(length) : spellPieces(pieces);
  return wordOf(pieces, source, word.span);
}

/** The word, with an opaque piece wherever another program will fill in that placeholder. */
export function withPlaceholder(word: Word, placeholder: string): Word {
  const { source, span } = word;
  const mark: Piece = {
    kind: "opaque",
    source: placeholder,
    quote: quote(placeholder) === placeholder ? "" : "'",
    origin: "host",
    splits: false,
    span,
  };
  const pieces = word.pieces.flatMap((piece): Piece[] => {
    if (piece.kind === "opaque" || !piece.text.includes(placeholder)) return [piece];
    return piece.text
      .split(placeholder)
      .flatMap((text, at) => [...(at > 0 ? [mark] : []), ...(text ? [{ ...piece, text }] : [])]);
  });
  return wordOf(pieces, source, span);
}

/** Shell text that stands for the literal. */
export function quote(text: string): string {
  if (/^(?:[\w./+,%@:-][\w./+,%@:=-]*|\{\})$/.test(text)) return text;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Shell text for one word that is made of these pieces. */
export function spellPieces(pieces: readonly Piece[]): string {
  const spelled = pieces.map((piece, index) => {
    if (piece.kind === "text") return piece.quoted ? quote(piece.text) : piece.text;
    const runsOn = piece.quote === "" && index < pieces.length - 1 && /^\$\w+$/.test(piece.source);
    return runsOn ? `\${${piece.source.slice(1)}}` : piece.quote + piece.source + piece.quote;
  });
  return spelled.join("") || "''";
}

/** A new word in the quotes that the old one had, so that a mend changes only what it must. */
export function spellLike({ source }: Word, content: string | readonly Piece[]): string {
  const pieces: readonly Piece[] =
    typeof content === "string" ? [{ kind: "text", text: content, quoted: true }] : content;
  const mark = /^(?:'[^']*'|"(?:\\.|[^"\\])*")$/s.test(source) ? source.charAt(0) : undefined;
  const fits = (piece: Piece): boolean =>
    piece.kind === "text" ? !piece.text.includes(mark === '"' ? "!" : "'") : piece.quote === mark;
  if (!mark || !pieces.every(fits)) return spellPieces(pieces);
  const texts = pieces.map((piece, at) => {
    if (piece.kind === "text")
      return mark === "'" ? piece.text : piece.text.replace(/["`$]|\\(?=["`$\\\n]|$)/g, "\\$&");
    const next = pieces[at + 1];
    const runsOn =
      /^\$\w+$/.test(piece.source) && next?.kind === "text" && /^[\w[]/.test(next.text);
    return runsOn ? `\${${piece.source.slice(1)}}` : piece.source;
  });
  return mark + texts.join("") + mark;
}

/** Shell text as it must be written inside that many pairs of backticks. */
export function escapeForBackticks(text: string, backticks: number): string {
  return backticks > 0 ? escapeForBackticks(text.replace(/[\\`]/g, "\\$&"), backticks - 1) : text;
}

export function spanFrom(first: { span: Span }, last: { span: Span } | undefined): Span {
  return { start: first.span.start, end: (last ?? first).span.end };
}

export const holds = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;
