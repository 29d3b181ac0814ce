import { tokenMatcher, type TokenType } from "chevrotain";
import { error } from "../../diagnostics.ts";
import { cite, closest } from "../../messages.ts";
import { standIns } from "../lexer.ts";
import { intendedWord } from "../synonyms.ts";
import * as t from "../tokens.ts";
import { CLAUSES, FLAGS, KINDS, SIZE_UNITS, STEPS, TESTS } from "../words.ts";
import { isAmong, isKind, pointAt, replacing, type Mistake, type Scene } from "./scene.ts";

// prettier-ignore
const OPTIONAL_WORDS = [
  "ignoring", "by", "descending", "recursively", "confirm", "lines", "to", "else",
];

export function findSyntax({ token, index, span, expected }: Scene): Mistake | undefined {
  const isCommand = index === 0 && /^(?:sudo|(?:.*\/)?g?find)$/.test(token.image);
  if (!isCommand && (!/^--?[a-z]/.test(token.image) || expected.includes(t.Regex)))
    return undefined;
  const message = isCommand
    ? "This is a find command, not a findc query"
    : `${cite(token.image)} is find's syntax, not findc's`;
  const hint = "`findc import 'find …'` turns a find command into a query.";
  return { diagnostic: error("find-syntax", message, span, hint), isFinal: true };
}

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

export function misspelt(scene: Scene): Mistake | undefined {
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

export function missingWord(scene: Scene): Mistake | undefined {
  const { token, span, index, previous, isSurplus, followsCondition, phrase } = scene;
  const inserting = (word: string, code: string, message: string, hint: string): Mistake => ({
    diagnostic: error(code, message, span, hint, {
      span: pointAt(span.start),
      replacement: `${word} `,
    }),
    repair: { from: index, to: index, tokens: standIns(word, span.start) },
  });
  const lacksKind = index === 0 || scene.expected.includes(t.Kind);
  const next = scene.tokens[index + 1];
  if (lacksKind && isAmong(STEPS, token) && next && isKind(next)) {
    const message = `${cite(token.image)} cannot come first here`;
    const hint = "Steps go at the end of the search, in the order in which they are to be taken.";
    return { diagnostic: error("unexpected-token", message, span, hint), isFinal: true };
  }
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
  // An unknown word before a test is more likely a part of it than a name that lacks its quotes.
  const followsUnknown = previous?.tokenType === t.Identifier && !scene.names.has(previous.image);
  if (beginsTest && followsCondition && !(followsUnknown && !closest(previous.image, FLAGS))) {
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
