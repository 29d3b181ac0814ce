import * as t from "../tokens.ts";
import { badQuotes, unquoted } from "./quotes.ts";
import type { Failure, Mistake, Scene } from "./scene.ts";
import { misplaced, unclosedBracket, unexpected } from "./structure.ts";
import { findSyntax, missingWord, misspelt } from "./words.ts";

const CLOSERS = [t.CloseParen, t.CloseBrace, t.OpenBrace];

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
