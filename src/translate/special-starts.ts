import { warning } from "../../grammar/diagnostics.ts";
import { and, constant, joinLiterals, not } from "../../grammar/ir/index.ts";
import type { Expression, FieldName, GlobPart, PathValue } from "../../grammar/ir/index.ts";
import { holdsAtStart, type Start } from "../import/starts.ts";
import { effect } from "../reader/meaning/actions.ts";
import { refuse } from "../reader/meaning/failures.ts";
import type { FindNode, Piece, Word } from "../reader/syntax/types.ts";
import { spellPieces } from "../reader/syntax/words.ts";
import type { Draft } from "./draft.ts";
import { describeStart, LISTED_START, startsAt, withoutSlashes } from "./guards.ts";
import type { FindTask } from "./task.ts";

/** A start path as the back ends expect one: with no trailing slash. */
export function startValue({ value, globs, source, pieces, splits, span }: Word): PathValue {
  if (value !== undefined && !globs) return { home: false, text: [withoutSlashes(value)], span };
  // A copy that split would hand its second word to env, as the program to run.
  const quoted = pieces.map((piece): Piece =>
    piece.kind === "opaque" && piece.splits && !piece.quote ? { ...piece, quote: '"' } : piece,
  );
  const bare = (splits ? spellPieces(quoted) : source)
    .replace(/(?<=.)\/+("?)$/s, "$1")
    .replace(/^~(?=\/|$)/, '"$HOME"');
  return { home: false, text: [{ kind: "opaque", source: bare, span }], span };
}

/** New operands that mention a start path take it for one word. */
export function assertOneStart(draft: Draft, text: string, node: FindNode): void {
  const { starts } = draft.task.find;
  if (text.includes(LISTED_START))
    refuse("this needs to know each entry's start path, and -files0-from hides them", node);
  for (const start of starts) {
    const [part] = startValue(start).text;
    if (typeof part !== "object" || part.kind !== "opaque" || !text.includes(part.source)) continue;
    const isSeveral = start.pieces.some(
      (piece) =>
        piece.kind === "opaque" && piece.splits && (piece.quote || piece.origin === "braces"),
    );
    if (start.globs || isSeveral)
      refuse(`this needs to know each entry's start path, and ${start.source} makes several`, node);
    const message = `the new command takes ${start.source} for one path`;
    if (start.splits) draft.warn(warning("one-start-path", message, start.span));
  }
}

/**
 * A start path that find treats apart, and what to do for it instead: it reports `src/` with the
 * slash, and does not delete `.`.
 */
export interface SpecialStart {
  readonly isStart: Expression;
  readonly instead: Expression;
}

export function specialStarts(
  expression: Expression,
  task: FindTask,
  node: FindNode,
): SpecialStart[] {
  const { span } = task.find;
  return startsAt(task, node).flatMap((word) => {
    const start = describeStart(word);
    const { text } = start;
    if (!text) return [];
    const instead = atStart(expression, { ...start, text });
    const begins = (...rest: GlobPart[]): Expression => {
      const globs = [[{ kind: "text", text } as const, ...rest]];
      return { kind: "glob", subject: "wholepath", globs, ignoreCase: false, span };
    };
    // The back ends take a pattern that ends in a slash for one that matches nothing.
    const isStart = start.hadSlash
      ? and(begins({ kind: "star" }), not(begins({ kind: "any" }, { kind: "star" })))
      : begins();
    return instead ? [{ isStart, instead }] : [];
  });
}

/** What the expression comes to for that start path itself, if that is not the usual. */
function atStart(expression: Expression, start: Start & { text: string }): Expression | undefined {
  const path = start.text;
  const deletes = expression.kind === "effect" && expression.action.kind === "delete";
  if (deletes && start.name === ".") return constant(true);
  if (!start.hadSlash) return undefined;
  const test = expression.kind === "not" ? expression.operand : expression;
  if (test.kind === "compare" && test.measure === "depth") {
    const holds = holdsAtStart(expression, start);
    return holds === undefined ? holds : constant(holds);
  }
  if (expression.kind !== "effect" || expression.action.kind !== "print") return undefined;
  const bare = withoutSlashes(path);
  const fields: Partial<Record<FieldName, string>> = {
    name: `${start.name}/`,
    // GNU find takes the slash for a separator after a name of one character.
    parent: bare.length === 1 ? path.slice(0, -1) : (/^(.*)\//s.exec(bare)?.[1] ?? "."),
    depth: "0",
  };
  const { template } = expression.action;
  const filled = template.map((part) => {
    if (typeof part === "string" || part.kind !== "field") return part;
    const width = part.width ?? 0;
    return fields[part.name]?.padStart(width).padEnd(-width) ?? part;
  });
  if (filled.every((part, at) => part === template[at])) return undefined;
  return effect({ ...expression.action, template: joinLiterals(filled) });
}
