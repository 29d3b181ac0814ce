import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import type { Span } from "../ir/index.ts";
import { lex } from "../syntax/lexer.ts";
import * as t from "../syntax/tokens.ts";
import type { Doubt } from "./phrases.ts";

/** What all the readers of one source share. */
export interface Input {
  readonly source: string;
  readonly tokens: readonly IToken[];
  /** The `let` names. */
  readonly names: ReadonlySet<string>;
  /** A suggestion is being made, so what is only likely will do. */
  readonly isGuessing: boolean;
  /** The source has a `let` or a named query. */
  readonly hasItems: boolean;
  /** The first word of the clause or step that is being read. */
  readonly statement: string | undefined;
  /** The search that is being read looks for directories and nothing else. */
  readonly wantsDirectories: boolean;
  beginsTest(index: number): boolean;
}

/** Reads tokens from some place on. */
export class Cursor {
  readonly input: Input;
  index: number;
  /** Why what was read has a meaning that only a suggestion may assume. */
  doubt: Doubt | undefined;

  constructor(input: Input, index: number) {
    this.input = input;
    this.index = index;
  }

  get next(): IToken | undefined {
    return this.input.tokens[this.index];
  }

  /** A cursor at the start of some other text. */
  over(source: string): Cursor {
    const { names, isGuessing, hasItems, statement, wantsDirectories } = this.input;
    const shared = { names, isGuessing, hasItems, statement, wantsDirectories };
    return new Cursor(
      { ...shared, source, tokens: lex(source).tokens, beginsTest: () => false },
      0,
    );
  }

  spanFrom(index: number): Span {
    const [first, last] = [this.input.tokens[index], this.input.tokens[this.index - 1]];
    const start = first?.startOffset ?? this.input.source.length;
    return { start, end: last && this.index > index ? t.spanOf(last).end : start };
  }

  textFrom(index: number): string {
    const { start, end } = this.spanFrom(index);
    return this.input.source.slice(start, end);
  }

  /** The next tokens, with a blank between them. */
  ahead(count: number): string {
    const tokens = this.input.tokens.slice(this.index, this.index + count);
    return tokens.map(({ image }) => image).join(" ");
  }

  sees(...types: TokenType[]): boolean {
    const { next } = this;
    return next !== undefined && types.some((type) => tokenMatcher(next, type));
  }

  take(...types: TokenType[]): string | undefined {
    return this.sees(...types) ? this.input.tokens[this.index++]?.image : undefined;
  }

  takeWord(...words: readonly string[]): string | undefined {
    const word = this.next?.image.toLowerCase();
    if (word === undefined || !words.includes(word)) return undefined;
    this.index++;
    return word;
  }

  /** Takes a word that the table has, and gives its entry. */
  lookUp<Value>(table: Readonly<Record<string, Value>>): Value | undefined {
    const word = this.takeWord(...Object.keys(table));
    return word === undefined ? undefined : table[word];
  }

  /** Takes the tokens up to the next blank, comma or bracket. */
  takeRun(): string {
    const from = this.index++;
    const touches = (): boolean => this.next?.startOffset === this.spanFrom(from).end;
    while (touches() && !this.sees(t.Comma, t.CloseParen, t.CloseBrace)) this.index++;
    return this.textFrom(from);
  }

  /** Reads something, or goes back to where it began. */
  attempt<Value>(read: (cursor: Cursor) => Value | undefined): Value | undefined {
    const { index, doubt } = this;
    const value = read(this);
    if (value === undefined) [this.index, this.doubt] = [index, doubt];
    return value;
  }

  /** The value, if this is a time to guess. */
  guess<Value>(value: Value | undefined, doubt: Doubt = "foreign"): Value | undefined {
    if (value === undefined || !this.input.isGuessing) return undefined;
    this.doubt = doubt;
    return value;
  }
}
