import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { error, type Diagnostic } from "../diagnostics.ts";
import type { Span } from "../ir/index.ts";
import { quote } from "../literals/strings.ts";
import { cite, either } from "../messages.ts";
import { standIns } from "./lexer.ts";
import type { Progress } from "./parser.ts";
import type { Repair } from "./recovery.ts";
import { intendedWord } from "./synonyms.ts";
import * as t from "./tokens.ts";
import { usageOf } from "./vocabulary.ts";
import { ACTIONS, CLAUSES, FLAGS, KINDS, RESERVED, SIZE_UNITS, TESTS } from "./words.ts";

export interface Failure extends Readonly<Progress> {
  readonly source: string;
  readonly tokens: readonly IToken[];
  /** Of the token that does not fit; past the last one when the source ends too soon. */
  readonly index: number;
  /** The rules that were being read, the outermost first. */
  readonly rules: readonly string[];
}

export interface Mistake {
  readonly diagnostic: Diagnostic;
  readonly repair?: Repair;
  /** Whatever follows cannot be read with any confidence. */
  readonly isFinal?: boolean;
}

/** A failure, and what the explanations ask about it. */
interface Scene extends Failure {
  readonly token: IToken;
  readonly previous: IToken | undefined;
  readonly span: Span;
  readonly wantsTest: boolean;
  /** What came before is complete, and the token can neither continue nor follow it. */
  readonly isSurplus: boolean;
  readonly followsCondition: boolean;
}

const CLOSERS = [t.CloseParen, t.CloseBrace, t.OpenBrace];
// prettier-ignore
const OPTIONAL_WORDS = [
  "ignoring", "by", "descending", "recursively", "confirm", "lines", "to", "else",
];

const isAmong = (words: readonly string[], token: IToken | undefined): boolean =>
  words.includes(t.keywordOf(token) ?? "");

/** Names the likeliest cause of a failure, and says how to go on from it. */
export function explainMistake(failure: Failure): Mistake {
  const { tokens, index, expected } = failure;
  const [token, previous] = [tokens[index], tokens[index - 1]];
  if (!token) return unclosedBracket(failure) ?? unexpected(failure);
  const scene: Scene = {
    ...failure,
    token,
    previous,
    span: t.spanOf(token),
    wantsTest: expected.includes(t.Flag),
    isSurplus: expected.every((type) => CLOSERS.includes(type)),
    followsCondition: previous !== undefined && previous === failure.conditionEnd,
  };
  return (
    findSyntax(scene) ??
    badQuotes(scene) ??
    misplaced(scene) ??
    misspelt(scene) ??
    unquoted(scene) ??
    missingWord(scene) ??
    unclosedBracket(failure) ??
    unexpected(failure)
  );
}

/** A mistake that other text in the token's place mends. */
function replacing(scene: Scene, text: string, code: string, message: string): Mistake {
  const { span, index } = scene;
  const hint = text ? `Write ${cite(text)}.` : "Remove it.";
  return {
    diagnostic: error(code, message, span, hint, { span, replacement: text }),
    repair: { from: index, to: index + 1, tokens: standIns(text, span.start) },
  };
}

function findSyntax({ token, index, span, expected }: Scene): Mistake | undefined {
  const isCommand = index === 0 && /^(?:sudo|(?:.*\/)?g?find)$/.test(token.image);
  if (!isCommand && (!/^--?[a-z]/.test(token.image) || expected.includes(t.Regex)))
    return undefined;
  const message = isCommand
    ? "This is a find command, not a findc query"
    : `${cite(token.image)} is find's syntax, not findc's`;
  const hint = "`findc import 'find …'` turns a find command into a query.";
  return { diagnostic: error("find-syntax", message, span, hint), isFinal: true };
}

function badQuotes(scene: Scene): Mistake | undefined {
  const { token, tokens, index, previous, span } = scene;
  if (token.tokenType === t.Curly) {
    const text = token.image.slice(1).replace(/[“”»"‘’`']$/, "");
    const marks = token.image.startsWith("`") ? "Backticks" : "Curly quotes";
    return replacing(scene, quote(text), "curly-quotes", `${marks} do not make a string`);
  }
  if (token.image.startsWith("/") && t.takesRegex(previous)) {
    const hint = "End it with `/` on the same line, and close every `[`.";
    const diagnostic = error("unclosed-regex", "This regex is never closed", span, hint);
    return { diagnostic, isFinal: true };
  }
  // One missing quote turns every later string inside out, so the last is seldom the culprit.
  const last = tokens.at(-1);
  if (last?.tokenType !== t.Unclosed) return undefined;
  const touches = previous?.tokenType === t.Quoted && t.spanOf(previous).end === span.start;
  const culprit = touches ? previous : token === last ? last : tokens[index - 1];
  if (!culprit || (culprit !== last && culprit.tokenType !== t.Quoted)) return undefined;
  if (culprit !== last && !touches && !/[\r\n“”‘’]/.test(culprit.image)) return undefined;
  const [line = ""] = culprit.image.split(/[\r\n]/, 1);
  const start = culprit.startOffset;
  const curly = line.search(/[“”‘’]/);
  const mark = line.charAt(0);
  const at = curly < 0 ? { start, end: start + line.length } : pointAt(start + curly, 1);
  const diagnostic =
    curly < 0
      ? error("unclosed-string", "This string is never closed", at, `End it with ${mark}.`)
      : error("curly-quotes", "A curly quote does not close a string", at, `Write ${mark}.`, {
          span: at,
          replacement: mark,
        });
  return { diagnostic, isFinal: true };
}

const pointAt = (start: number, length = 0): Span => ({ start, end: start + length });

function misplaced(scene: Scene): Mistake | undefined {
  const { token, span, rules, expected, isSurplus, previous } = scene;
  const word = cite(token.image);
  if (token.image === ";") return replacing(scene, "", "unexpected-token", "findc has no `;`");
  if (token.image.startsWith("//") && !expected.includes(t.Quoted)) {
    const hint = "A comment starts with `#`.";
    return {
      diagnostic: error("unexpected-token", `Unexpected ${word}`, span, hint),
      isFinal: true,
    };
  }
  if (expected.length === 1 && expected[0] === t.Name && isAmong(RESERVED, token)) {
    const message = `${word} is reserved, so it cannot be a name`;
    return { diagnostic: error("reserved-word", message, span, "Choose another name.") };
  }
  const endsSearch = isSurplus && rules.at(-1) !== "operand" && !expected.includes(t.OpenBrace);
  if (!endsSearch || !previous) return undefined;
  const before = scene.tokens.slice(0, scene.index);
  const isInSearch = before.findLastIndex(isKind) > before.findLastIndex(isItem);
  if (isInSearch && isAmong(CLAUSES, token) && before.some((one) => isAmong(STEPS, one))) {
    const hint = "Move it before the first action or `when`.";
    const message = `The clause ${word} comes after a step`;
    return { diagnostic: error("clause-after-step", message, span, hint) };
  }
  if (isInSearch && rules.length === 1 && (isItem(token) || isKind(token))) {
    const message = `${word} comes after the unnamed search, which must be last`;
    const hint = isKind(token)
      ? "Join kinds with a comma, or give each search a name: `query NAME { … }`."
      : "Move it above the search.";
    return { diagnostic: error("search-not-last", message, span, hint), isFinal: true };
  }
  return undefined;
}

const STEPS = [...ACTIONS, "when"];
const isKind = (token: IToken): boolean => isAmong(KINDS, token);
const isItem = (token: IToken): boolean => isAmong(["let", "query"], token);

function candidatesFor(scene: Scene): string[] {
  const { expected, previous, rules } = scene;
  const words: string[] = expected.flatMap(t.keywordsOf);
  if (expected.includes(t.Operator)) words.push("=", "!=", "<=", ">=");
  if (expected.includes(t.Equals)) words.push("=");
  if (scene.wantsTest) words.push("not");
  if (!scene.isSurplus) return words;
  if (scene.followsCondition) words.push("and", "or");
  if (previous?.tokenType === t.Numeral) words.push(...Object.keys(SIZE_UNITS));
  if (previous) words.push(...CLAUSES, ...STEPS, ...OPTIONAL_WORDS);
  return rules.length === 1 ? [...KINDS, "let", "query", ...words] : words;
}

function misspelt(scene: Scene): Mistake | undefined {
  const { token, names, isSurplus } = scene;
  const isWord = tokenMatcher(token, t.Name);
  if (!(isWord || token.tokenType === t.Stray) || names.has(token.image)) return undefined;
  if (isSurplus && scene.index > 0 && token.tokenType !== t.Identifier && isWord) return undefined;
  const meant = intendedWord(token.image, candidatesFor(scene));
  if (!meant || meant === t.keywordOf(token)) return undefined;
  const problem = token.tokenType === t.Identifier ? "Unknown word" : "Unexpected";
  const mistake = replacing(scene, meant, "unknown-word", `${problem} ${cite(token.image)}`);
  return { ...mistake, diagnostic: { ...mistake.diagnostic, hint: `Did you mean \`${meant}\`?` } };
}

function unquoted(scene: Scene): Mistake | undefined {
  const { token, previous, span, expected, wantsTest, source } = scene;
  const touches = previous && t.spanOf(previous).end === span.start;
  const isPiece = (one: IToken): boolean =>
    one.tokenType === t.Variable || one.tokenType === t.Bare;
  if (touches && isPiece(previous) && isPiece(token)) {
    const [text = ""] = /^[^\s,]*/.exec(source.slice(previous.startOffset)) ?? [];
    const whole = pointAt(previous.startOffset, text.length);
    const fix = { span: whole, replacement: `"${text}"` };
    const message = "Text that holds a parameter needs quotes";
    const hint = `Write ${cite(fix.replacement)}.`;
    return { diagnostic: error("missing-quotes", message, whole, hint, fix) };
  }
  if (token.tokenType === t.Wildcard && expected.includes(t.BarePath)) {
    const hint = "Search a folder, and put the pattern in `where`. Quote a path that is named so.";
    return { diagnostic: error("missing-quotes", "A start path is not a pattern", span, hint) };
  }
  if (!expected.includes(t.Quoted) || expected.includes(t.Calendar)) return undefined;
  const isText = wantsTest
    ? token.tokenType === t.Bare
    : tokenMatcher(token, t.BarePath) && !tokenMatcher(token, t.Boundary);
  if (token.tokenType !== t.Wildcard && !isText) return undefined;
  const message = `${wantsTest ? "The pattern " : ""}${cite(token.image)} needs quotes`;
  return replacing(scene, quote(token.image), "missing-quotes", message);
}

function missingWord(scene: Scene): Mistake | undefined {
  const { token, span, index, previous, isSurplus, followsCondition, phrase } = scene;
  const inserting = (word: string, code: string, message: string, hint: string): Mistake => ({
    diagnostic: error(code, message, span, hint, {
      span: pointAt(span.start),
      replacement: `${word} `,
    }),
    repair: { from: index, to: index, tokens: standIns(word, span.start) },
  });
  const lacksKind = index === 0 || scene.expected.includes(t.Kind);
  if (lacksKind && isAmong([...CLAUSES, ...STEPS], token)) {
    const hint = "Begin with `files`, `directories`, `links` or `entries`.";
    return inserting("files", "missing-kind", "The search does not say what it looks for", hint);
  }
  const types: TokenType[] = [t.Quoted, t.Variable, t.OpenParen, t.Wildcard];
  const beginsTest =
    types.includes(token.tokenType) ||
    isAmong([...TESTS, ...FLAGS, "not"], token) ||
    scene.names.has(token.image);
  if (!isSurplus) return undefined;
  if (beginsTest && followsCondition) {
    const message = "Two tests have no operator between them";
    return inserting("and", "missing-operator", message, "Put `and` or `or` between them.");
  }
  const followsStart = t.keywordOf(phrase) === "in";
  if (beginsTest && (followsStart || !previous || isKind(previous))) {
    const words = previous ? "where" : "files where";
    const comma = followsStart ? ", or `,` if it is another start path" : "";
    const hint = `Put \`${words}\` before it${comma}.`;
    return inserting(words, "missing-where", "A condition needs `where`", hint);
  }
  return undefined;
}

function unclosedBracket({ tokens, index, expected, rules }: Failure): Mistake | undefined {
  const [wanted] = expected;
  const token = tokens[index];
  const isParen = wanted === t.CloseParen && rules.at(-1) === "operand";
  if (!isParen && wanted !== t.CloseBrace) return undefined;
  if (token && !(isParen ? tokenMatcher(token, t.Boundary) : isItem(token))) return undefined;
  const [open, close] = isParen ? ["(", ")"] : ["{", "}"];
  let depth = 0;
  const opener = tokens.slice(0, index).findLast(({ image }) => {
    depth += image === close ? 1 : image === open ? -1 : 0;
    return depth < 0;
  });
  const last = tokens[index - 1];
  if (!opener || !last) return undefined;
  const end = Math.ceil(t.spanOf(last).end);
  const fix = { span: pointAt(end), replacement: isParen ? close : ` ${close}` };
  const message = `This \`${open}\` is never closed`;
  return {
    diagnostic: error("unclosed-bracket", message, t.spanOf(opener), `Add \`${close}\`.`, fix),
    repair: { from: index, to: index, tokens: standIns(close, token?.startOffset ?? end + 1) },
  };
}

function describe({ expected, index, conditionEnd, tokens, rules }: Failure): string {
  if (expected.includes(t.Flag)) return "a test";
  if (expected.includes(t.BarePath)) return "a start path";
  if (expected.includes(t.Calendar) && rules.includes("date")) return "a date such as 2024-01-31";
  if (index === 0) return "`files`, `directories`, `links`, `entries`, `let` or `query`";
  const labels = expected.map((type) => type.LABEL ?? type.name);
  const operators = tokens[index - 1] === conditionEnd ? ["`and`", "`or`"] : [];
  if (expected.length === 0 || expected.includes(t.CloseBrace))
    return either([...operators, "a clause", "an action", ...labels]);
  return either([...operators, ...new Set(labels)]);
}

function unexpected(failure: Failure): Mistake {
  const { tokens, index, rules, phrase, expected } = failure;
  const [token, previous] = [tokens[index], tokens[index - 1]];
  const isInPhrase = ["test", "action"].some((rule) => rules.includes(rule));
  const about = isInPhrase || rules.at(-1) === "clause" ? t.keywordOf(phrase) : undefined;
  const hint =
    expected.includes(t.TimeUnit) && /^(?:month|year)s?$/i.test(token?.image ?? "")
      ? "Months and years vary in length: count days or weeks, or give a date."
      : expected.includes(t.BarePath) && token
        ? "Quote a path that is a keyword or holds other signs than `. _ - / ~ @ +`."
        : about && `For example: \`${usageOf(about)}\`.`;
  if (token) {
    const message = `Expected ${describe(failure)}, but found ${cite(token.image)}`;
    return { diagnostic: error("unexpected-token", message, t.spanOf(token), hint) };
  }
  const message = `Expected ${describe(failure)}, but the query ends here`;
  const span = previous ? t.spanOf(previous) : pointAt(0);
  return { diagnostic: error("unexpected-end", message, span, hint) };
}
