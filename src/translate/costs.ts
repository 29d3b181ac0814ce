import { warning } from "../../grammar/diagnostics.ts";
import type { Span } from "../../grammar/ir/index.ts";
import { nodesOf, primariesIn } from "../reader/syntax/tree.ts";
import type { FindNode, Primary } from "../reader/syntax/types.ts";
import type { Draft, Patch } from "./draft.ts";

const runsEach = ({ exec }: Primary): boolean => exec !== undefined && !exec.batched;

/** A script's loop over its paths that starts a program. Its stat runs only after an error. */
const STARTS_IN_LOOP = /\bfor f do (?:(?!\bdone\b).)*\b(?:rm|ls|readlink|date|grep) /s;

export function warnOfCost(patch: Patch, what: string, span: Span, isForLinks = false): void {
  const each = isForLinks ? "link" : "entry that reaches it, which is far slower";
  patch.warn(warning("process-per-entry", `${what} now starts a process for each ${each}`, span));
}

/** Says so if the new words for the node start a process for each entry, and the old did not. */
export function noteCost(
  draft: Draft,
  node: FindNode,
  text: string,
  added: readonly Primary[],
): void {
  const [old] = primariesIn(node);
  if (!old || runsEach(old) || !(added.some(runsEach) || STARTS_IN_LOOP.test(text))) return;
  warnOfCost(draft, old.name, old.span, /^[^;]*-type l |readlink/.test(text));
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
