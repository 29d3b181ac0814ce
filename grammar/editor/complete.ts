import {
  tokenMatcher,
  type IToken,
  type ISyntacticContentAssistPath,
  type TokenType,
} from "chevrotain";
import { FIELD_NAMES, type Span } from "../ir/index.ts";
import { continuations, spellings, type Spelling } from "../spellings/index.ts";
import type { Place } from "../spellings/phrases.ts";
import { respell } from "../spellings/respelled.ts";
import { SPELLINGS } from "../spellings/table.ts";
import { lex } from "../syntax/lexer.ts";
import { sharedParser } from "../syntax/parser.ts";
import * as t from "../syntax/tokens.ts";
import { entryOf, type WordCategory } from "../syntax/vocabulary.ts";
import { FIELD_MEANINGS } from "./fields.ts";
import { isTemplateAt, tokenize } from "./highlight.ts";
import { shorten } from "./prefix.ts";

export interface Completion {
  /** The text to insert. */
  readonly label: string;
  readonly category: WordCategory | "name" | "parameter" | "field";
  readonly explanation: string;
  /** What the label replaces: the part of a word that is typed so far. */
  readonly span: Span;
}

type Offer = Omit<Completion, "span">;

/** More than any one statement has once it is shortened. */
const LONGEST_PREFIX = 64;

const COMPARISONS = ["<", "<=", "=", "!=", ">=", ">"].map((label): Offer => ({
  label,
  category: "operator",
  explanation: "Compares with a number.",
}));

/** All that may stand at the offset. The editor narrows it by what is typed so far. */
export function completionsAt(source: string, offset: number): Completion[] {
  const before = source.slice(0, offset);
  const { tokens, comments } = lex(before);
  const touches = (token: IToken | undefined): token is IToken =>
    token !== undefined && t.spanOf(token).end === before.length;
  const replacing = (typed: string, offers: readonly Offer[]): Completion[] => {
    const span = { start: before.length - typed.length, end: before.length };
    const unique = new Map<string, Completion>();
    for (const offer of offers)
      unique.set(offer.label, unique.get(offer.label) ?? { ...offer, span });
    return [...unique.values()];
  };
  if (touches(comments.at(-1))) return [];

  const last = tokens.at(-1);
  if (last?.tokenType === t.Unclosed) {
    const [, sign, typed = ""] = /(\$\{?|\{+)(\w*)$/.exec(last.image.slice(-80)) ?? [];
    if (sign?.startsWith("$"))
      return last.image.startsWith('"') ? replacing(typed, parameters(source, tokens, "")) : [];
    const opensField =
      sign !== undefined && sign.length % 2 === 1 && isTemplateAt(tokens, tokens.length - 1);
    return opensField ? replacing(typed, fields(tokens)) : [];
  }
  const isTyping = touches(last) && /^(?:\$\w*|[\p{L}_][\p{L}\w-]*)$/u.test(last.image);
  const finished = isTyping ? tokens.slice(0, -1) : tokens;
  const expected = expectedAfter(finished, source);
  const fits = (index: number, place: Place): boolean =>
    placesAmong(expectedAfter(finished.slice(0, index), source)).includes(place);
  const places = placesAmong(expected);
  const others = [
    ...continuations(source, finished, fits),
    ...spellings().filter(({ place, opening }) => opening && places.includes(place)),
  ];
  const offers = [...standardOffers(expected, finished, source), ...others.map(spellingOffer)];
  return replacing(isTyping ? last.image : "", offers);
}

function expectedAfter(typed: readonly IToken[], source: string): ISyntacticContentAssistPath[] {
  const last = typed.at(-1);
  const text = source.slice(0, last ? t.spanOf(last).end : 0);
  const standard = respell(text, { tokens: [...typed], comments: [] }, SPELLINGS)?.text;
  const prefix = shorten(standard === undefined ? typed : lex(standard).tokens);
  return prefix.length > LONGEST_PREFIX ? [] : sharedParser().computeContentAssist("file", prefix);
}

function placesAmong(expected: readonly ISyntacticContentAssistPath[]): Place[] {
  const has = (type: TokenType): boolean => expected.some((one) => one.nextTokenType === type);
  const isPastKinds = has(t.keyword("where")) && has(t.Comma) && !has(t.keyword("and"));
  return [
    ...(has(t.Kind) ? (["kind", "lead"] as const) : []),
    ...(has(t.keyword("where")) ? (["clause"] as const) : []),
    ...(has(t.Flag) || isPastKinds ? (["test"] as const) : []),
  ];
}

const spellingOffer = ({ place, opening, example, standard }: Spelling): Offer => ({
  label: opening,
  category: place === "lead" ? "modifier" : place,
  explanation: standard ? `\`${example}\` is \`${standard}\`.` : "Changes nothing.",
});

function standardOffers(
  expected: readonly ISyntacticContentAssistPath[],
  tokens: readonly IToken[],
  source: string,
): Offer[] {
  const names = namesIn(tokens);
  return expected.flatMap(({ nextTokenType: type, ruleStack }): Offer[] => {
    if (type === t.Operator) return COMPARISONS;
    if (type === t.Variable)
      return ruleStack.at(-1) === "parameter" ? [] : parameters(source, tokens, "$");
    const words = t.keywordsOf(type).flatMap((word) => {
      const entry = entryOf(word);
      return entry ? { label: word, category: entry.category, explanation: entry.explanation } : [];
    });
    return type === t.Flag ? [...names, ...words] : words;
  });
}

/** The `let` names that are in force: not that of a `let` that is still being written. */
function namesIn(tokens: readonly IToken[]): Offer[] {
  const ended = tokens.findLastIndex((token) => t.beginsItem(token) || tokenMatcher(token, t.Kind));
  return tokens.flatMap(({ image }, index): Offer[] =>
    index < ended && t.keywordOf(tokens[index - 1]) === "let"
      ? [{ label: image, category: "name", explanation: "A condition named by `let`." }]
      : [],
  );
}

/** Inside a query, those that it declares; elsewhere, any that the source mentions. */
function parameters(source: string, before: readonly IToken[], sigil: string): Offer[] {
  const item = before.slice(Math.max(0, before.findLastIndex(t.beginsItem)));
  const count = (image: string): number => item.filter((token) => token.image === image).length;
  const isInQuery = t.keywordOf(item[0]) === "query" && count("{") > count("}");
  const header = item.slice(
    0,
    item.findIndex(({ tokenType }) => tokenType === t.OpenBrace),
  );
  const written = isInQuery
    ? header.filter(({ tokenType }) => tokenType === t.Variable).map(({ image }) => image)
    : tokenize(source)
        .filter((piece) => piece.class === "parameter")
        .map(({ start, end }) => source.slice(start, end));
  return written.flatMap((text): Offer[] => {
    const [name] = /\w+/.exec(text) ?? [];
    return name
      ? [{ label: sigil + name, category: "parameter", explanation: "A parameter." }]
      : [];
  });
}

function fields(tokens: readonly IToken[]): Offer[] {
  const isRun = tokens.slice(-3, -1).some((token) => t.keywordOf(token) === "run");
  return [...FIELD_NAMES, ...(isRun ? (["paths"] as const) : [])].map((label) => ({
    label,
    category: "field",
    explanation: FIELD_MEANINGS[label],
  }));
}
