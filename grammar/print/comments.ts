import type { IToken } from "chevrotain";
import { builders } from "prettier/doc";
import type { Lexed } from "../syntax/lexer.ts";
import { spanOf } from "../syntax/tokens.ts";

type Doc = builders.Doc;

/** What was written between one token and the next. */
export interface Gap {
  /** A comment on the line of the token before. */
  trailing?: string;
  /** Comments on lines of their own. */
  readonly lines: { readonly text: string; readonly followsBlank: boolean }[];
  /** The token itself follows a blank line. */
  followsBlank: boolean;
}

/** The gap before each token; the one at the end of the source is filed under `undefined`. */
export function findGaps(
  { tokens, comments }: Lexed,
  source: string,
): Map<IToken | undefined, Gap> {
  const gaps = new Map<IToken | undefined, Gap>();
  let [next, end] = [0, 0];
  const breaksBefore = (offset: number): number =>
    source.slice(end, offset).match(/\r\n?|\n/g)?.length ?? 0;
  for (const token of [...tokens, undefined]) {
    const gap: Gap = { lines: [], followsBlank: false };
    const start = token?.startOffset ?? source.length;
    for (let one = comments[next]; one && one.startOffset < start; one = comments[++next]) {
      const [text, breaks] = [one.image.trimEnd(), breaksBefore(one.startOffset)];
      if (breaks === 0 && end > 0) gap.trailing = text;
      else gap.lines.push({ text, followsBlank: breaks > 1 });
      end = spanOf(one).end;
    }
    gap.followsBlank = breaksBefore(start) > 1;
    gaps.set(token, gap);
    end = token ? spanOf(token).end : end;
  }
  return gaps;
}

export const hasComments = (gap: Gap): boolean =>
  gap.trailing !== undefined || gap.lines.length > 0;

export function newline(blank: boolean): Doc {
  return blank ? [builders.hardline, builders.hardline] : builders.hardline;
}

/** The gap's comments, with no line break after the last. `opening` goes before the first own line. */
export function printComments({ trailing, lines }: Gap, opening?: Doc): Doc {
  return [
    trailing === undefined ? "" : ` ${trailing}`,
    lines.map(({ text, followsBlank }, index) => [
      index === 0 && opening !== undefined ? opening : newline(followsBlank),
      text,
    ]),
  ];
}
