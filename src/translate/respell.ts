import { warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import { constant, not, or, type Expression } from "../../grammar/ir/index.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import { readerFor } from "../reader/meaning/reader.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import type { FindNode, Primary } from "../reader/syntax/types.ts";
import { noteCost } from "./costs.ts";
import type { Draft } from "./draft.ts";
import { failingOnError } from "./errors.ts";
import { readOperands, spell } from "./speller.ts";

/** Says what the primary means in words that all the targets read that way. */
export function respell(draft: Draft, primary: Primary): void {
  if (draft.isHandled(primary)) return;
  const { find, from } = draft.task;
  // The command that it runs may have been mended already.
  const current = primary.exec && readOperands(draft.edits.textOf(primary.span))?.primaries[0];
  const reader = { ...readerFor(find, from), warn: (found: Diagnostic) => draft.warn(found) };
  const written = current ? { ...current, span: primary.span } : primary;
  if (primary.name.endsWith("dir")) {
    const message = `${primary.name} now enters each directory by its path, which may be too long, or be swapped for a link meanwhile`;
    draft.warn(warning("entered-by-path", message, primary.span));
  }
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

/** Takes out something that is always true where it stands. */
export function dropOption(draft: Draft, primary: Primary): void {
  if (draft.isFirstTime(primary) && !draft.remove(primary))
    draft.edits.replace(primary.span, spell(draft, constant(true), primary));
}
