import { warning } from "../../grammar/diagnostics.ts";
import { nodesOf, primariesIn } from "../reader/syntax/tree.ts";
import type { FindNode, Primary } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";

const runsEach = ({ exec }: Primary): boolean => exec !== undefined && !exec.batched;

/** Says so if the new words for the node start a process for each entry, and the old did not. */
export function noteCost(
  draft: Draft,
  node: FindNode,
  text: string,
  added: readonly Primary[],
): void {
  const [old] = primariesIn(node);
  if (!old || runsEach(old) || !added.some(runsEach)) return;
  const each = /^[^;]*-type l /.test(text) ? "link" : "entry that reaches it, which is far slower";
  const message = `${old.name} now starts a process for each ${each}`;
  draft.warn(warning("process-per-entry", message, old.span));
  if (old.role === "test") draft.costly.add(node);
}

/** Moves each test that now starts a process behind the cheap tests that follow it. */
export function putCheapTestsFirst(draft: Draft): void {
  const { costly, edits } = draft;
  const isCheap = (node: FindNode): boolean =>
    nodesOf(node).every(
      (inner) =>
        !costly.has(inner) &&
        inner.kind !== "opaque" &&
        (inner.kind !== "primary" || inner.role === "test"),
    );
  for (const node of costly) {
    const parent = draft.parentOf(node);
    if (parent?.kind !== "and") continue;
    const later = parent.operands.slice(parent.operands.indexOf(node) + 1);
    const end = later.findIndex((operand) => !isCheap(operand) && !costly.has(operand));
    const last = (end < 0 ? later : later.slice(0, end)).findLast(isCheap);
    const text = edits.textOf(node.span);
    if (last && draft.remove(node)) edits.after(last.span, text);
  }
}
