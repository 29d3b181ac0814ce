import { EOF, tokenMatcher, type IToken } from "chevrotain";
import { error, type Diagnostic } from "../diagnostics.ts";
import { LIMITS, nestedTooDeeply, queryTooLarge, sourceTooLarge } from "../limits.ts";
import { respell, type Respelled } from "../spellings/respelled.ts";
import { SPELLINGS } from "../spellings/table.ts";
import { lex, standIns, type Lexed } from "./lexer.ts";
import { explainMistake } from "./mistakes/index.ts";
import { isAmong, type Failure, type Repair } from "./mistakes/scene.ts";
import { sharedParser } from "./parser.ts";
import {
  Boundary,
  CloseBrace,
  CloseParen,
  OpenParen,
  beginsItem,
  keywordOf,
  spanOf,
} from "./tokens.ts";
import { inSourceOrder, type Syntax } from "./tree.ts";
import { CLAUSES, STEPS } from "./words.ts";

export interface Parsed extends Lexed {
  /** After errors, the tree of the mended tokens, if it is still worth checking. */
  readonly tree: Syntax | undefined;
  readonly errors: Diagnostic[];
  /** If the source has other spellings, its standard form. All offsets above are then in that text. */
  readonly respelled?: Respelled;
}

const SAMPLE = 32_768;

export type StartRule = "file" | "condition";

/**
 * Other spellings are looked for only once the standard grammar has failed, so they cost a standard
 * source no time and cannot change its meaning. Throws a LimitError.
 */
export function parseSyntax(source: string, rule: StartRule = "file"): Parsed {
  if (isTooLarge(source)) throw sourceTooLarge();
  // Runaway nesting nearly always shows early, and millions of brackets take seconds to lex.
  if (source.length > SAMPLE * 4) refuseHugeConditions(lex(source.slice(0, SAMPLE)).tokens);
  const lexed = lex(source);
  if (lexed.tokens.length === 0) return { ...lexed, tree: undefined, errors: [empty(lexed)] };
  refuseHugeConditions(lexed.tokens);

  const parser = sharedParser();
  const tree = parser.parse(lexed.tokens, rule);
  if (tree && !parser.progress.hasUnknownName)
    return { ...lexed, errors: [], tree: inSourceOrder(tree) };
  const respelled = respell(source, lexed, SPELLINGS, rule === "condition");
  if (!respelled) return parseMending(source, lexed, rule);
  return { ...parseMending(respelled.text, lex(respelled.text), rule), respelled };
}

/**
 * Parses, and after each mistake mends the tokens and parses again. Chevrotain's own recovery
 * skips ahead, which hides the mistakes behind a misspelt `where` and invents others.
 */
function parseMending(source: string, lexed: Lexed, rule: StartRule): Parsed {
  const parser = sharedParser();
  const errors: Diagnostic[] = [];
  let { tokens } = lexed;
  let [quietThrough, isWhole] = [-1, true];
  for (let round = 0; round < 2 * LIMITS.errors && errors.length < LIMITS.errors; round++) {
    const tree = parser.parse(tokens, rule);
    const [exception] = parser.errors;
    if (!exception)
      return { ...lexed, errors, tree: tree && isWhole ? inSourceOrder(tree) : undefined };

    const atEnd = exception.token.tokenType === EOF;
    const failure: Failure = {
      ...parser.progress,
      source,
      tokens,
      index: atEnd ? tokens.length : tokens.indexOf(exception.token),
      // Surplus tokens are only noticed once the last rule has ended.
      rules: exception.context.ruleStack.length > 0 ? exception.context.ruleStack : ["file"],
    };
    const mistake = explainMistake(failure);
    const isNew = failure.index > quietThrough;
    if (isNew) errors.push(mistake.diagnostic);
    if (mistake.isFinal || (atEnd && !mistake.repair)) break;

    const guess = isNew ? mistake.repair : undefined;
    const repair = guess ?? dropPhrase(failure) ?? dropItem(failure);
    // Without its `let`, every use of a name would be reported as well.
    if (tokens.slice(repair.from, repair.to).some(beginsItem)) isWhole = false;
    tokens = [...tokens.slice(0, repair.from), ...repair.tokens, ...tokens.slice(repair.to)];
    quietThrough = repair.from + repair.tokens.length - (guess ? 1 : 0);
  }
  return { ...lexed, errors, tree: undefined };
}

function isTooLarge(source: string): boolean {
  if (source.length > LIMITS.sourceBytes) return true;
  const mayBe = source.length * 3 > LIMITS.sourceBytes;
  return mayBe && new TextEncoder().encode(source).length > LIMITS.sourceBytes;
}

function empty({ comments }: Lexed): Diagnostic {
  const message = `The query is empty${comments.length > 0 ? ": it holds only comments" : ""}`;
  return error("empty-source", message, { start: 0, end: 0 }, 'Try `files where "*.txt"`.');
}

/** Refuses the plainest oversized conditions without the cost of parsing them. */
function refuseHugeConditions(tokens: readonly IToken[]): void {
  let [operators, negations, depth] = [0, 0, 0];
  for (const token of tokens) {
    const { tokenType } = token;
    const word = keywordOf(token);
    if (word === "let" || word === "query" || tokenType === CloseBrace) [operators, depth] = [0, 0];
    if (word === "and" || word === "or") operators++;
    negations = word === "not" ? negations + 1 : 0;
    depth += tokenType === OpenParen ? 1 : tokenType === CloseParen ? -1 : 0;
    if (operators >= LIMITS.nodes) throw queryTooLarge(spanOf(token));
    if (Math.max(depth, negations) > LIMITS.nesting) throw nestedTooDeeply(spanOf(token));
  }
}

const beginsStatement = (token: IToken): boolean =>
  beginsItem(token) || token.tokenType === CloseBrace || isAmong([...CLAUSES, ...STEPS], token);

function seek(tokens: readonly IToken[], from: number, found: (token: IToken) => boolean): number {
  const index = tokens.findIndex((token, position) => position >= from && found(token));
  return index < 0 ? tokens.length : index;
}

/** Gives up on the test, clause or action that holds the mistake, or on the stray words after one. */
function dropPhrase({ tokens, index, rules, phrase }: Failure): Repair | undefined {
  const rule = rules.at(-1) ?? "file";
  const from = phrase ? tokens.indexOf(phrase) : index;
  if (rules.includes("test") || (rule === "operand" && from === index)) {
    const to = seek(tokens, index, (token) => tokenMatcher(token, Boundary));
    return { from, to, tokens: standIns("true", phrase?.startOffset ?? 0) };
  }
  if (rule === "clause" || rules.includes("action"))
    return { from, to: seek(tokens, index, beginsStatement), tokens: [] };
  const isStray = ["file", "query", "block"].includes(rule) && from < index;
  const isInSearch = isStray && !tokens.slice(from, index + 1).some(beginsItem);
  return isInSearch
    ? { from: index, to: seek(tokens, index + 1, beginsStatement), tokens: [] }
    : undefined;
}

/** Gives up on the whole `let`, query or search. */
function dropItem({ tokens, index, rules }: Failure): Repair {
  const isInside = rules.includes("definition") || rules.includes("query");
  const from = isInside ? tokens.slice(0, index).findLastIndex(beginsItem) : index;
  return { from, to: seek(tokens, Math.max(index, from + 1), beginsItem), tokens: [] };
}
