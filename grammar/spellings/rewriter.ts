import { tokenMatcher, type IToken } from "chevrotain";
import { closest } from "../messages.ts";
import { lex, type Lexed } from "../syntax/lexer.ts";
import * as t from "../syntax/tokens.ts";
import { CLAUSES, FLAGS, STEPS, TESTS } from "../syntax/words.ts";
import type { Input } from "./cursor.ts";
import { matchPhrase, textOf, type Match, type Piece } from "./match.ts";
import type { Phrase, Place } from "./phrases.ts";
import { arrange, isStep, unitOf, type Statement, type Unit } from "./statements.ts";

const STATEMENTS: readonly string[] = [...CLAUSES, ...STEPS];
const TEST_WORDS: readonly string[] = [...TESTS, ...FLAGS, "not"];
const CONDITIONS = ["where", "skip", "when", "let"];
const BEFORE_A_TEST = /^(?:where|skip|when|and|or|not|[(,])$/i;
/** Outside a condition, the words that cannot end a clause or a step. */
const UNFINISHED = /^(?:except|children|by|follow|one|from|limit|to|with|total|ignoring|lines)$/i;
const TEST_ENDS = [
  ...[t.Quoted, t.Regex, t.Variable, t.Numeral, t.Calendar, t.NamedDay, t.SizeUnit, t.TimeUnit],
  ...[t.Flag, t.CloseParen, t.TypeName, t.Ignored, t.Identifier, t.Wildcard, t.Bare],
  ...[t.keyword("ago"), t.keyword("unknown")],
];

/** What the next token may be: the `middle` of a test or a clause has no other spellings. */
type Position = "head" | "path" | "test" | "middle" | "end";

/** Goes through a source once, and puts the standard form in place of each phrase of a table. */
export class Rewriter implements Input {
  readonly source: string;
  readonly tokens: readonly IToken[];
  readonly names = new Set<string>();
  readonly isGuessing: boolean;
  readonly hasItems: boolean;
  readonly matches: Match[] = [];
  /** A step stands before the kinds and another after them, so their order is anyone's guess. */
  hasClash = false;
  private readonly comments: readonly IToken[];
  private readonly table: readonly Phrase[];
  private readonly finished: Unit[] = [];
  private written: Statement[] = [];
  private leads: Statement[] = [];
  private position: Position = "head";
  private index = 0;
  private blocks = 0;
  private parentheses = 0;
  private lookahead = 0;

  constructor(source: string, lexed: Lexed, table: readonly Phrase[]) {
    this.source = source;
    this.tokens = lexed.tokens;
    this.comments = lexed.comments;
    this.table = table;
    this.hasItems = lexed.tokens.some(t.beginsItem);
    this.isGuessing = table.some(({ doubt }) => doubt);
  }

  run(isCondition: boolean): Unit[] {
    if (isCondition) [this.written, this.position] = [[{ word: "let", units: [] }], "test"];
    for (let token = this.tokens[0]; token; token = this.tokens[this.index]) {
      const endsQuery = token.tokenType === t.CloseBrace && this.blocks === 0;
      if (endsQuery || (t.beginsItem(token) && this.position !== "path")) this.item(token);
      else if (!this.head() && !this.test(token) && !this.clause()) this.copy(token);
    }
    this.finish();
    return this.finished;
  }

  beginsTest(index: number): boolean {
    const token = this.tokens[index];
    if (!token || this.lookahead > 4) return false;
    if (TEST_WORDS.includes(t.keywordOf(token) ?? "")) return true;
    this.lookahead++;
    const found = this.find("test", index);
    this.lookahead--;
    return found !== undefined;
  }

  get statement(): string | undefined {
    return this.current?.word;
  }

  get wantsDirectories(): boolean {
    const kinds = this.written.find(({ word }) => word === "kinds")?.units ?? [];
    return textOf(kinds.flatMap(({ pieces }) => pieces)).toLowerCase() === "directories";
  }

  private get current(): Statement | undefined {
    return this.written.at(-1);
  }

  private find(
    place: Place,
    index = this.index,
    fits?: (match: Match) => boolean,
  ): Match | undefined {
    if (place === "test" && this.names.has(this.tokens[index]?.image ?? "")) {
      if (!TESTS.some((test) => test === t.keywordOf(this.tokens[index]))) return undefined;
    }
    for (const phrase of this.table) {
      const match = phrase.place === place && matchPhrase(phrase, this, index);
      if (match && (!fits || fits(match))) return match;
    }
    return undefined;
  }

  /** Moves on to a token, and gives the blanks and comments of all that it passed as one gap. */
  private advance(end: number): string {
    const [previous, first, last] = [this.index - 1, this.index, end - 1].map(
      (at) => this.tokens[at],
    );
    const start = first?.startOffset ?? 0;
    const gap = this.source.slice(previous ? t.spanOf(previous).end : 0, start);
    const inner =
      end > this.index + 1 && this.source.slice(start, last?.startOffset).includes("#")
        ? this.comments.filter(
            ({ startOffset }) => startOffset > start && startOffset < (last?.startOffset ?? 0),
          )
        : [];
    this.index = end;
    return gap + inner.map(({ image }) => `${image}\n`).join("");
  }

  private finish(): void {
    if (this.leads.some(isStep) && this.written.some(isStep)) this.hasClash = true;
    const written = this.isGuessing
      ? this.written.toSorted((a, b) => Number(isStep(a)) - Number(isStep(b)))
      : this.written;
    for (const { units } of arrange(written, this.leads))
      for (const unit of units) this.finished.push(unit);
    [this.written, this.leads, this.blocks, this.parentheses] = [[], [], 0, 0];
  }

  /** A `let` up to its `=`, a query up to its `{`, or the `}` that ends one. */
  private item(token: IToken): void {
    this.finish();
    const word = t.keywordOf(token) ?? "}";
    const units: Unit[] = [];
    const closer = word === "let" ? "=" : word === "query" ? "{" : "}";
    if (word === "let") this.names.add(this.tokens[this.index + 1]?.image ?? "");
    for (let next: IToken | undefined = token; next; next = this.tokens[this.index]) {
      units.push(unitOf(next.image, t.spanOf(next), this.advance(this.index + 1)));
      if (next.image === closer) break;
    }
    this.written.push({ word, units });
    this.position = word === "let" ? "test" : "head";
  }

  private kindAt(index: number): Match | IToken | undefined {
    const token = this.tokens[index];
    return token && tokenMatcher(token, t.Kind) ? token : this.find("kind", index);
  }

  /** The kinds of a search, and the words before them. */
  private head(): boolean {
    const followsLet = this.current?.word === "let" && this.position === "end";
    if (this.position !== "head" && !followsLet) return false;
    const leads: Match[] = [];
    let index = this.index;
    for (let lead; !this.kindAt(index) && (lead = this.find("lead", index)); index = lead.end)
      leads.push(lead);
    let kind = this.kindAt(index);
    const isGuessed =
      this.isGuessing && !followsLet && (leads.length > 0 || this.beginsTest(index));
    if (!kind && !isGuessed) {
      if (!followsLet) this.position = "middle";
      return false;
    }
    this.finish();
    let gap = index > this.index ? this.advance(index) : "";
    const kinds: Statement = { word: "kinds", units: [] };
    this.written.push(kinds);
    const at = leads[0]?.span.start ?? this.tokens[index]?.startOffset ?? 0;
    if (!kind) kinds.units.push(unitOf("files", { start: at, end: at }, gap));
    while (kind) {
      const own = this.advance("end" in kind ? kind.end : this.index + 1);
      const pieces = "end" in kind ? kind.pieces : [{ text: kind.image, span: t.spanOf(kind) }];
      const isFirst = kinds.units.length === 0 && leads.length > 0;
      kinds.units.push({
        gap: isFirst ? gap + (own.includes("#") ? own.trimStart() : "") : own,
        pieces,
      });
      if ("end" in kind) this.matches.push(kind);
      const joiner = this.tokens[this.index];
      kind =
        joiner && /^(?:,|and|or)$/i.test(joiner.image) ? this.kindAt(this.index + 1) : undefined;
      if (!kind || !joiner) break;
      gap = this.advance(this.index + 1);
      kinds.units.push(unitOf(",", t.spanOf(joiner), gap.includes("#") ? gap : ""));
    }
    for (const lead of leads) this.emit(lead, " ", this.leads);
    this.position = "end";
    return true;
  }

  private test(token: IToken): boolean {
    const isLate = this.position === "end" && this.impliesWhere();
    if (this.position !== "test" && !isLate) return false;
    const match = this.find("test");
    const start = token.startOffset;
    if (isLate) {
      const isInWhere = this.current?.word === "where" && !this.current.isImplied;
      const isWord =
        TEST_WORDS.includes(t.keywordOf(token) ?? "") && (!isInWhere || this.isGuessing);
      if (
        (!match && !isWord) ||
        this.find("clause", this.index, ({ end }) => end >= (match?.end ?? 0))
      )
        return false;
      const units = [unitOf("where", { start, end: start })];
      this.written.push({ word: "where", isImplied: true, units });
      this.position = "test";
    }
    if (!match) return isLate;
    const inner = lex(textOf(match.pieces))
      .tokens.map(t.keywordOf)
      .filter((word) => word === "and" || word === "or");
    const outer = [this.index - 1, match.end].map((at) => t.keywordOf(this.tokens[at]));
    const isLoose = inner.some(
      (word) => outer[0] === "not" || outer.includes(word === "or" ? "and" : "or"),
    );
    const bracket = (text: string): Piece[] => (isLoose ? [{ text, span: match.span }] : []);
    const pieces = [...bracket("("), ...match.pieces, ...bracket(")")];
    this.emit({ ...match, pieces }, this.advance(match.end), this.written);
    return true;
  }

  private hasOr(): boolean {
    const ends = (token: IToken | undefined): boolean =>
      !token || t.beginsItem(token) || token.tokenType === t.CloseBrace;
    let index = this.index;
    while (!ends(this.tokens[index]) && t.keywordOf(this.tokens[index]) !== "or") index++;
    return !ends(this.tokens[index]) || this.current?.hasOr === true;
  }

  /** Whether a test may come here with no word before it. Beside an `or` it is not clear what it would narrow. */
  private impliesWhere(): boolean {
    const { current } = this;
    if (!current || current.word === "let" || this.parentheses > 0) return false;
    if (this.isGuessing) return current.word !== "when" && this.blocks === 0;
    if (current.word === "where") return !this.hasOr();
    return ["kinds", "in", "from"].includes(current.word);
  }

  private clause(): boolean {
    const { current, leads } = this;
    if (this.position !== "end" || !current || current.word === "let") return false;
    if (this.blocks > 0 || (isStep(current) && !this.isGuessing)) return false;
    const step = leads.find(isStep);
    const fits = ({ phrase: { standard, typed } }: Match): boolean =>
      standard.startsWith("…")
        ? step !== undefined
        : !isStep(current) || !/^(?:with|recursive)/.test(typed);
    const match = this.find("clause", this.index, fits);
    if (!match) return false;
    const gap = this.advance(match.end);
    if (step && match.phrase.standard.startsWith("…")) {
      const pieces = match.pieces.map((piece) => ({
        ...piece,
        text: piece.text.replace(/^… /, ""),
      }));
      step.units.push({ gap, pieces });
      this.matches.push(match);
    } else this.emit(match, gap, this.written);
    return true;
  }

  private emit(match: Match, gap: string, statements: Statement[]): void {
    this.matches.push(match);
    const [first, ...rest] = match.pieces;
    const { tokens } = lex(textOf(match.pieces));
    const word = t.keywordOf(tokens[0]) ?? "";
    if (first && STATEMENTS.includes(word)) {
      // The word is a unit of its own, so that `and` can take the place of a `where`.
      const pieces = [{ ...first, text: first.text.slice(word.length).trimStart() }, ...rest];
      const units = [
        unitOf(word, match.span, gap || " "),
        ...(tokens[1] ? [{ gap: " ", pieces }] : []),
      ];
      statements.push({ word, units, isImplied: word === "where" });
    } else if (tokens[0] || gap.includes("#"))
      statements.at(-1)?.units.push({ gap, pieces: match.pieces });
    const [last, statement] = [tokens.at(-1), statements.at(-1)];
    const isLoose = tokens[0]?.tokenType !== t.OpenParen;
    if (statement && isLoose && tokens.some((token) => t.keywordOf(token) === "or"))
      statement.hasOr = true;
    if (last)
      this.position =
        tokens.length > 1 || !STATEMENTS.includes(word)
          ? this.after(last, "middle")
          : this.opening(word);
  }

  private copy(token: IToken): void {
    const word = t.keywordOf(token) ?? "";
    const isModifier =
      /^par(?:allel|ent)$/i.test(this.tokens[this.index + 1]?.image ?? "") &&
      this.current?.word === "run";
    const isOperand = this.position === "path" || this.position === "test";
    const begins = STATEMENTS.includes(word) && !isOperand && !isModifier;
    const inBlock = this.blocks > 0 && CLAUSES.some((clause) => clause === word);
    if ((begins && !inBlock) || !this.current) this.written.push({ word, units: [] });
    this.current?.units.push(unitOf(token.image, t.spanOf(token), this.advance(this.index + 1)));
    this.blocks += Number(token.image === "{") - Number(token.image === "}");
    this.parentheses += Number(token.image === "(") - Number(token.image === ")");
    if (word === "or" && this.current && this.parentheses === 0) this.current.hasOr = true;
    this.position = begins ? this.opening(word) : this.after(token, this.position);
  }

  private opening(word: string): Position {
    if (word === "in") return "path";
    if (word === "sorted" && t.keywordOf(this.tokens[this.index]) === "by") return "middle";
    return CONDITIONS.includes(word) ? "test" : UNFINISHED.test(word) ? "middle" : "end";
  }

  private after(token: IToken, position: Position): Position {
    const word = this.current?.word ?? "";
    if (position === "path") return "end";
    if (word === "in" && token.tokenType === t.Comma) return "path";
    const isStray = position === "end" && token.tokenType === t.Identifier;
    if (isStray || !CONDITIONS.includes(word))
      return isStray || UNFINISHED.test(token.image) ? "middle" : "end";
    if (BEFORE_A_TEST.test(token.image)) return "test";
    const isName = position === "test" && this.names.has(token.image);
    // An unknown word is the start of some test, unless nothing of that test comes after it.
    const isUnknown = position === "test" && token.tokenType === t.Identifier && !isName;
    const next = this.tokens[this.index];
    if (isUnknown && (closest(token.image, TESTS) || (next && !tokenMatcher(next, t.Boundary))))
      return "middle";
    const ends = TEST_ENDS.some((type) => tokenMatcher(token, type)) || /^[{}]$/.test(token.image);
    return isName || ends ? "end" : "middle";
  }
}
