import { warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import { constant, not, or, type Expression } from "../../grammar/ir/index.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import { readerFor } from "../reader/meaning/reader.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import { readScript } from "../reader/syntax/script.ts";
import type { FindNode, PlacedFind, Primary } from "../reader/syntax/types.ts";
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
  const text = spell(draft, expression, node);
  draft.edits.replace(node.span, text);
  if (readOperands(text)?.primaries.some(replacesImplicitPrint)) draft.explicitPrint ??= "-print";
}

/** Takes out something that is always true where it stands. */
export function dropOption(draft: Draft, primary: Primary): void {
  if (draft.isFirstTime(primary) && !draft.remove(primary))
    draft.edits.replace(primary.span, spell(draft, constant(true), primary));
}
