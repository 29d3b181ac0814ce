import { warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import { constant, not, or, type Expression } from "../../grammar/ir/index.ts";
import { combine } from "../import/starts.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import { hasOption, readerFor } from "../reader/meaning/reader.ts";
import { roundingOf } from "../reader/meaning/times.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import { readScript } from "../reader/syntax/script.ts";
import type { FindNode, PlacedFind, Primary } from "../reader/syntax/types.ts";
import { noteCost } from "./costs.ts";
import type { Draft } from "./draft.ts";
import { spell } from "./speller.ts";

/** New operands, read back to see what they are made of. */
function readOperands(text: string): PlacedFind | undefined {
  return readScript(`find . ${text}`).invocations[0];
}

/** Says what the primary means in words that all the targets read that way. */
export function respell(draft: Draft, primary: Primary): void {
  if (draft.isHandled(primary)) return;
  const { find, from } = draft.task;
  // The command that it runs may have been mended already.
  const current = primary.exec && readOperands(draft.edits.textOf(primary.span))?.primaries[0];
  const reader = { ...readerFor(find, from), warn: (found: Diagnostic) => draft.warn(found) };
  const written = current ? { ...current, span: primary.span } : primary;
  if (!written.exec?.batched) return respellAs(draft, primary, readLeniently(written, reader));

  // A batch cannot change directory between its paths, so each gets a run of its own.
  const message = `${primary.name} now runs once for each entry, and a failure no longer sets find's exit status`;
  draft.warn(warning("batch-split", message, primary.span));
  const single = readLeniently({ ...written, exec: { ...written.exec, batched: false } }, reader);
  const isLast = primary.span.end === find.expression?.span.end;
  respellAs(draft, primary, isLast ? single : or(single, constant(true)));
}

export function respellAs(draft: Draft, node: FindNode, expression: Expression): void {
  if (!draft.isFirstTime(node)) return;
  const parent = draft.parentOf(node);
  const isNegatedTest = parent?.kind === "not" && node.kind === "primary" && node.role !== "action";
  if (isNegatedTest) return respellAs(draft, parent, not(expression));
  const text = failingOnError(draft, node, spell(draft, expression, node));
  draft.edits.replace(node.span, text);
  const primaries = readOperands(text)?.primaries ?? [];
  if (primaries.some(replacesImplicitPrint)) draft.explicitPrint ??= "-print";
  noteCost(draft, node, text, primaries);
}

/**
 * GNU find tests an entry that it may not examine, and each test of its size or age is then false.
 * New words that come out true, as `! -mtime -8` does for `-mtime +7`, would make the error a match.
 */
function failingOnError({ task }: Draft, node: FindNode, text: string): string {
  if (task.noneHas("entries that cannot be examined are tested")) return text;
  const operands = readOperands(text)?.expression;
  if (onError(node) !== false || !operands || !onError(operands)) return text;
  const [word] = node.kind === "primary" && /^-[acm](?:time|min)$/.test(node.name) ? node.args : [];
  // No find takes "more than" more strictly than one that rounds down, so the old test can stay.
  const canStay =
    node.kind === "primary" &&
    !!word &&
    /^\+\d+$/.test(word.value ?? "") &&
    roundingOf(task.from, node.name) === "down" &&
    !hasOption(task.find, "-daystart");
  return `${canStay ? `${node.name} ${word.source}` : "-perm -0"} ${text}`;
}

const EXAMINES = /^-(?:[acmB](?:time|min)|[acmB]?newer.*|size|perm|links|user|group|[ug]id)$/;

/** What the operands come to for an entry that cannot be examined, if that can be told. */
function onError(node: FindNode): boolean | undefined {
  switch (node.kind) {
    case "primary":
      return EXAMINES.test(node.name) ? false : undefined;
    case "group":
      return onError(node.body);
    case "not": {
      const inner = onError(node.operand);
      return inner === undefined ? inner : !inner;
    }
    case "and":
    case "or":
      return combine(node.kind === "or", node.operands.map(onError));
    default:
      return undefined;
  }
}

/** Takes out something that is always true where it stands. */
export function dropOption(draft: Draft, primary: Primary): void {
  if (draft.isFirstTime(primary) && !draft.remove(primary))
    draft.edits.replace(primary.span, spell(draft, constant(true), primary));
}
