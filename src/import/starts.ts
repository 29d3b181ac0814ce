import { warning } from "../../grammar/diagnostics.ts";
import { joinLiterals, literalOf } from "../../grammar/ir/index.ts";
import type { Expression, PathValue } from "../../grammar/ir/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { globMatches } from "../reader/meaning/globs.ts";
import { pathOf, type Reader } from "../reader/meaning/reader.ts";
import type { Piece, Word } from "../reader/syntax/types.ts";
import { wordOf } from "../reader/syntax/words.ts";

/** What is known of a start path. */
export interface Start {
  /** As the query prints it, if it is written out in full. */
  readonly text: string | undefined;
  /** Its last component, if that is written out. */
  readonly name: string | undefined;
  readonly hadSlash: boolean;
  /** Whether it makes a difference that find follows no start path by default. */
  readonly mayBeLink: boolean;
}

export interface QueryStart extends Start {
  readonly path: PathValue;
}

const MAX_STARTS = 256;

/** `{src,lib}/x` is two words. */
function expandBraces(word: Word): Word[] {
  let choices: Piece[][] = [[]];
  for (const piece of word.pieces) {
    const isList = piece.kind === "opaque" && /^\{[\w./-]*(?:,[\w./-]*)+\}$/.test(piece.source);
    const options: Piece[] = isList
      ? piece.source
          .slice(1, -1)
          .split(",")
          .map((text) => ({ kind: "text", text, quoted: true }))
      : [piece];
    choices = choices.flatMap((before) => options.map((option) => [...before, option]));
    if (choices.length > MAX_STARTS) refuse(`${word.source} makes too many start paths`, word);
  }
  return choices.map((pieces) => wordOf(pieces, word.source, word.span));
}

export function readStarts(reader: Reader): QueryStart[] {
  const { starts, span } = reader.find;
  const here = wordOf([{ kind: "text", text: ".", quoted: false }], ".", span);
  return (starts.length > 0 ? starts.flatMap(expandBraces) : [here]).map((word) => {
    if (word.globs) {
      const hint = "start from its folder, and test with a pattern";
      refuse(
        `the shell expands ${word.source}, and a query's start paths are not patterns`,
        word,
        hint,
      );
    }
    if (/^(?:-|[),]$)/.test(word.value ?? "")) {
      const message = `the query prints ./ in front of ${word.source}`;
      reader.warn(warning("start-respelled", message, word.span));
    }
    const written = pathOf(word, reader);
    const last = written.text.at(-1);
    const tail = typeof last === "string" ? last : undefined;
    const isRoot = /^\/+$/.test(word.value ?? "");
    const trimmed = isRoot ? "/" : tail?.replace(/\/+$/, "");
    const parts = joinLiterals(
      trimmed === undefined ? written.text : [...written.text.slice(0, -1), trimmed],
    );
    const text = written.home ? undefined : literalOf(parts);
    const name = isRoot ? "/" : (text ?? /\/.*/s.exec(trimmed ?? "")?.[0])?.split("/").at(-1);
    const hadSlash = trimmed !== tail;
    const mayBeLink = !hadSlash && !["/", ".", ".."].includes(name ?? "");
    return { path: { ...written, text: parts }, text, name, hadSlash, mayBeLink };
  });
}

/** What a condition says of a start path, as far as its text can tell. */
export function holdsAtStart(expression: Expression, start: Start): boolean | undefined {
  switch (expression.kind) {
    case "constant":
      return expression.value;
    case "not": {
      const inner = holdsAtStart(expression.operand, start);
      return inner === undefined ? inner : !inner;
    }
    case "and":
    case "or":
      return combine(
        expression.kind === "or",
        expression.operands.map((operand) => holdsAtStart(operand, start)),
      );
    case "glob": {
      const { subject, globs, ignoreCase } = expression;
      if (subject === "path" || (subject === "target" && !start.mayBeLink)) return false;
      const text =
        subject === "name" ? start.name : subject === "wholepath" ? start.text : undefined;
      return text === undefined
        ? text
        : combine(
            true,
            globs.map((glob) => globMatches(glob, text, ignoreCase)),
          );
    }
    case "type":
      return start.mayBeLink ? undefined : expression.types.includes("directory");
    case "broken":
      return start.mayBeLink ? undefined : false;
    case "compare": {
      const { measure, operator, amount } = expression;
      if (measure !== "depth" || typeof amount !== "number") return undefined;
      return operator.includes(amount > 0 ? "<" : "=");
    }
    default:
      return undefined;
  }
}

/** Three-valued "or" when `decisive` is true, and "and" when it is false. */
export function combine(
  decisive: boolean,
  values: readonly (boolean | undefined)[],
): boolean | undefined {
  if (values.includes(decisive)) return decisive;
  return values.includes(undefined) ? undefined : !decisive;
}
