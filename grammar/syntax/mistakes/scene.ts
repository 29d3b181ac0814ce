import type { IToken } from "chevrotain";
import { error, type Diagnostic } from "../../diagnostics.ts";
import type { Span } from "../../ir/index.ts";
import { cite } from "../../messages.ts";
import { standIns } from "../lexer.ts";
import type { Progress } from "../parser.ts";
import * as t from "../tokens.ts";
import { KINDS } from "../words.ts";

export interface Failure extends Readonly<Progress> {
  readonly source: string;
  readonly tokens: readonly IToken[];
  /** Of the token that does not fit; past the last one when the source ends too soon. */
  readonly index: number;
  /** The rules that were being read, the outermost first. */
  readonly rules: readonly string[];
}

/** Replaces the tokens from `from` up to `to`. */
export interface Repair {
  readonly from: number;
  readonly to: number;
  readonly tokens: readonly IToken[];
}

export interface Mistake {
  readonly diagnostic: Diagnostic;
  readonly repair?: Repair;
  /** Whatever follows cannot be read with any confidence. */
  readonly isFinal?: boolean;
}

/** A failure, and what the explanations ask about it. */
export interface Scene extends Failure {
  readonly token: IToken;
  readonly previous: IToken | undefined;
  readonly span: Span;
  readonly wantsTest: boolean;
  /** What came before is complete, and the token can neither continue nor follow it. */
  readonly isSurplus: boolean;
  readonly followsCondition: boolean;
}

export const isAmong = (words: readonly string[], token: IToken | undefined): boolean =>
  words.includes(t.keywordOf(token) ?? "");

export const isKind = (token: IToken): boolean => isAmong(KINDS, token);

export const pointAt = (start: number, length = 0): Span => ({ start, end: start + length });

/** A mistake that other text in the token's place mends. */
export function replacing(scene: Scene, text: string, code: string, message: string): Mistake {
  const { span, index, source } = scene;
  // `!hidden` must not become `nothidden`.
  const blank = (offset: number): string =>
    /^\w/.test(text) && /[\w"']/.test(source.charAt(offset)) ? " " : "";
  const replacement =
    scene.token.tokenType === t.Stray ? blank(span.start - 1) + text + blank(span.end) : text;
  const hint = text ? `Write ${cite(text)}.` : "Remove it.";
  return {
    diagnostic: error(code, message, span, hint, { span, replacement }),
    repair: { from: index, to: index + 1, tokens: standIns(text, span.start) },
  };
}
