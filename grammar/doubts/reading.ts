import type { Fix } from "../diagnostics.ts";
import {
  literalOf,
  traitsOf,
  type Expression,
  type Leaf,
  type Search,
  type Span,
} from "../ir/index.ts";
import type { TypeSet } from "../ir/type-sets.ts";
import { lex } from "../syntax/lexer.ts";
import { Quoted } from "../syntax/tokens.ts";
import type { Syntax } from "../syntax/tree.ts";

/** A search, and how it was written. */
export interface Reading {
  readonly search: Search;
  readonly source: string;
  /** Every test and action, and the types of entry that can come to it. */
  readonly leaves: readonly (readonly [Leaf, TypeSet])[];
  /** As `Context` collects them. */
  readonly unbracketed: ReadonlyMap<Expression, Syntax>;
}

export const textAt = (source: string, { start, end }: Span): string => source.slice(start, end);

export const insertion = (offset: number, replacement: string): Fix => ({
  span: { start: offset, end: offset },
  replacement,
});

/** Puts another kind in place of the search's only one. */
export function otherKind({ search, source }: Reading, replacement: string): Fix | undefined {
  const { start } = search.span;
  const [kind] = /^\w+\b(?!\s*,)/.exec(textAt(source, search.span)) ?? [];
  return kind ? { span: { start, end: start + kind.length }, replacement } : undefined;
}

/** The last quoted string in a test or an action, with its quotes. */
export function stringIn(source: string, span: Span): Span | undefined {
  const token = lex(textAt(source, span)).tokens.findLast(({ tokenType }) => tokenType === Quoted);
  if (!token) return undefined;
  const start = span.start + token.startOffset;
  return { start, end: start + token.image.length };
}

/** The name of the program that a `run` begins with. */
export function programOf(leaf: Leaf): string | undefined {
  if (leaf.kind !== "run") return undefined;
  const [first = []] = traitsOf(leaf).templates;
  return /^\s*(?:\S*\/)?(\S+)/.exec(literalOf(first.slice(0, 1)) ?? "")?.[1];
}

const DESTROYERS = /^(?:rm|rmdir|unlink|shred|mv|truncate|ch(?:mod|own|grp)|gzip|bzip2|xz)$/;

const EDITS_IN_PLACE = /^(?:sed|perl)\b.* (?:-[a-zA-Z]*i|--in-place)/;

const editsInPlace = (leaf: Leaf): boolean =>
  leaf.kind === "run" &&
  EDITS_IN_PLACE.test(
    traitsOf(leaf)
      .templates.map((word) => literalOf(word.slice(0, 1)))
      .join(" "),
  );

/** Whether the entry will not be as it was, by findc's own doing or that of a well-known program. */
export const destroys = (leaf: Leaf): boolean =>
  traitsOf(leaf).entry !== "kept" || DESTROYERS.test(programOf(leaf) ?? "") || editsInPlace(leaf);

export const mayChangeFiles = (leaf: Leaf): boolean =>
  traitsOf(leaf).changesFiles || destroys(leaf);
