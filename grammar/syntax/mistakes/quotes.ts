import { tokenMatcher, type IToken } from "chevrotain";
import { error } from "../../diagnostics.ts";
import { quote } from "../../literals/strings.ts";
import { cite } from "../../messages.ts";
import * as t from "../tokens.ts";
import { pointAt, replacing, type Mistake, type Scene } from "./scene.ts";

export function badQuotes(scene: Scene): Mistake | undefined {
  const { token, tokens, index, previous, span } = scene;
  if (token.tokenType === t.Curly) {
    const text = token.image.slice(1).replace(/[“”»"‘’`']$/, "");
    const marks = token.image.startsWith("`") ? "Backticks" : "Curly quotes";
    return replacing(scene, quote(text), "curly-quotes", `${marks} do not make a string`);
  }
  if (token.tokenType === t.UnclosedRegex) {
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

export function unquoted(scene: Scene): Mistake | undefined {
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
  if (/["']/.test(source.charAt(span.end))) return undefined;
  // `newer than 1h30m` names no file.
  if (t.keywordOf(previous) === "than" && /^\d/.test(token.image)) return undefined;
  const message = `${wantsTest ? "The pattern " : ""}${cite(token.image)} needs quotes`;
  return replacing(scene, quote(token.image), "missing-quotes", message);
}
