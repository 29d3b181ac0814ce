import { inline, layOut, type Statement } from "./statements.ts";

/** Something that the shell expands: a variable, `${…}`, `$(…)` or `$((…))`. */
export interface Expansion {
  readonly kind: "expansion";
  readonly code: string;
  /** It belongs to the command's own shell, so a script under `sh -c` has to be handed it. */
  readonly outer: boolean;
}

/** Shell text from an existing command, with its own quotes. */
export interface Foreign {
  readonly kind: "foreign";
  readonly code: string;
}

export type Piece =
  | string
  | Expansion
  | Foreign
  /** Written as it stands, such as `\(`. */
  | { readonly kind: "syntax"; readonly code: string }
  /** The argument of `sh -c`. */
  | { readonly kind: "script"; readonly body: readonly Statement[] };

/** One shell word. A string is always text, never syntax. */
export type Word = string | readonly Piece[];

export const outer = (code: string): Expansion => ({ kind: "expansion", code, outer: true });
export const inner = (code: string): Expansion => ({ kind: "expansion", code, outer: false });
export const syntax = (code: string): Word => [{ kind: "syntax", code }];

/** Where find puts the entry's path. */
export const PLACEHOLDER: Word = syntax("{}");

export const piecesOf = (word: Word): readonly Piece[] =>
  typeof word === "string" ? [word] : word;
export const concat = (...words: readonly Word[]): Word => words.flatMap(piecesOf);

export function textOf(word: Word): string | undefined {
  const pieces = piecesOf(word);
  return pieces.every((piece) => typeof piece === "string") ? pieces.join("") : undefined;
}

/** How a word is quoted inside a script that is itself in single quotes. */
export interface Nesting {
  /** Makes an outer value visible to the script, and returns the variable that holds it. */
  share(value: Expansion | Foreign): Expansion;
  /** The script is an argument of `-exec`, where find would fill in any `{}`. */
  readonly underExec: boolean;
}

export interface Quoting {
  readonly nesting?: Nesting;
  /** With a margin, a long script is laid out on several lines. */
  readonly margin?: string;
}

// zsh expands a leading `=`.
const BARE = /^[\w./,:@%+-][\w./,:@%+=-]*$/;
const LONG_SCRIPT = 80;

const singleQuoted = (text: string): string =>
  text === ""
    ? "''"
    : text
        .split("'")
        .map((part) => part && `'${part}'`)
        .join("\\'");

/** A backslash needs another only where it would escape something. */
function insideDoubleQuotes(text: string, quoting: Quoting): string {
  const escaped = text.replace(/["$`]|\\(?=["$`\\\n]|$)/g, "\\$&");
  return quoting.nesting?.underExec ? escaped.replaceAll("{}", '{""}') : escaped;
}

function quoteText(text: string, quoting: Quoting): string {
  if (BARE.test(text)) return text;
  // ShellCheck takes a curly quote inside single quotes for a typing mistake.
  const readsBetter = /['‘’]/.test(text) && !/["$`\\!“”]/.test(text);
  return quoting.nesting || readsBetter
    ? `"${insideDoubleQuotes(text, quoting)}"`
    : singleQuoted(text);
}

function quoteScript(body: readonly Statement[], { margin }: Quoting): string {
  const line = inline(body);
  if (
    margin === undefined ||
    line.length <= LONG_SCRIPT ||
    body.length + Number(typeof body[0] !== "string") < 2
  )
    return singleQuoted(line);
  return singleQuoted(`\n${layOut(body, `${margin}  `)}\n${margin}`);
}

/** Text and expansions in one pair of double quotes. */
function quoteRun(run: readonly (string | Expansion)[], quoting: Quoting): string {
  if (run.every((piece) => typeof piece === "string")) return quoteText(run.join(""), quoting);
  const parts = run.map((piece, at) => {
    if (typeof piece === "string") {
      // An interactive shell would look for `!x` in its history.
      const texts = quoting.nesting ? [piece] : piece.split("!");
      return texts.map((text) => insideDoubleQuotes(text, quoting)).join(`"'!'"`);
    }
    const next = run[at + 1];
    // zsh reads `$x[` as a subscript and `$x:` as a modifier.
    const needsBraces =
      /^\$\w+$/.test(piece.code) && typeof next === "string" && /^[\w[:\x80-\uffff]/.test(next);
    return needsBraces ? `\${${piece.code.slice(1)}}` : piece.code;
  });
  return `"${parts.join("")}"`;
}

/** The one place where a word becomes shell text. */
export function quote(word: Word, quoting: Quoting = {}): string {
  const { nesting } = quoting;
  let [text, run]: [string, (string | Expansion)[]] = ["", []];
  const flush = (after: string): void => {
    text += (run.length > 0 ? quoteRun(run, quoting) : "") + after;
    run = [];
  };
  for (const piece of piecesOf(word)) {
    const last = run.at(-1);
    if (typeof piece === "string") {
      if (typeof last === "string") run[run.length - 1] = last + piece;
      else if (piece !== "") run.push(piece);
    } else if (piece.kind === "script") flush(quoteScript(piece.body, quoting));
    else if (piece.kind === "syntax")
      flush(piece.code === "{}" && nesting?.underExec ? '"{""}"' : piece.code);
    else if (nesting && (piece.kind === "foreign" || piece.outer)) run.push(nesting.share(piece));
    else if (piece.kind === "foreign") flush(piece.code);
    else run.push(piece);
  }
  flush("");
  return text || quoteText("", quoting);
}

export const quoteAll = (words: readonly Word[], quoting: Quoting = {}): string =>
  words.map((word) => quote(word, quoting)).join(" ");

/** `name=value`, which needs no quotes around a lone expansion. */
export function assignment(name: string, value: Word, quoting: Quoting = {}): string {
  const [first, ...others] = piecesOf(value);
  const text = quote(value, quoting);
  const isLone = others.length === 0 && typeof first === "object" && first.kind === "expansion";
  return `${name}=${isLone ? text.slice(1, -1) : text}`;
}
