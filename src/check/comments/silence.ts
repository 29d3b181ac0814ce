import type { Span } from "../../../grammar/ir/index.ts";
import { slice } from "../text/edits.ts";
import { lineAt } from "../text/lines.ts";

const COMMENT = /(?:#|<!--)\s*findc-ignore(-file)?(?![\w-])((?:[ \t,]+[a-z]+(?:-[a-z]+)*)*)/g;

function commentsSilence(text: string, rule: string, isForFile: boolean): boolean {
  return [...text.matchAll(COMMENT)].some(([, file, list = ""]) => {
    const codes = list.split(/[\s,]+/).filter(Boolean);
    return Boolean(file) === isForFile && (codes.length === 0 || codes.includes(rule));
  });
}

export const isSilencedInFile = (text: string, rule: string): boolean =>
  commentsSilence(text, rule, true);

const goesOn = (line: string) => /(?:\\|\||&&)\s*$/.test(line);
/** A recipe's `@# …` too. */
const isComment = (line: string) => /^[\s@]*(?:#|<!--)/.test(line);

/** The lines of the span, those that they continue or are continued by, and the comments above. */
function surroundings(text: string, span: Span): string {
  let [first, last] = [lineAt(text, span.start), lineAt(text, Math.max(span.start, span.end - 1))];
  while (last.end < text.length && goesOn(slice(text, last))) last = lineAt(text, last.end + 1);
  for (const belongs of [goesOn, isComment]) {
    while (first.start > 0 && belongs(slice(text, lineAt(text, first.start - 1)))) {
      first = lineAt(text, first.start - 1);
    }
  }
  return text.slice(first.start, last.end);
}

export const isSilencedAt = (text: string, span: Span, rule: string): boolean =>
  commentsSilence(surroundings(text, span), rule, false);
