import { warning } from "../../grammar/diagnostics.ts";
import { and, constant, hasEffects, not, or } from "../../grammar/ir/index.ts";
import type { Expression, FileType, Search } from "../../grammar/ir/index.ts";
import { respeller } from "../../targets/shell/index.ts";
import { followOf, isChildrenFirst, isDelete, isOneFilesystem } from "../reader/meaning/reader.ts";
import { readScript } from "../reader/syntax/script.ts";
import { ancestorsOf, nodesOf } from "../reader/syntax/tree.ts";
import type { FindNode, PlacedFind } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import { leastDepth, startsAt, startWords, typesAt } from "./guards.ts";
import { asIdiom } from "./idioms.ts";
import { withShortcuts } from "./shortcuts.ts";
import { assertOneStart, specialStarts, startValue } from "./special-starts.ts";
import type { FindTask } from "./task.ts";

/** New operands, read back to see what they are made of. */
export function readOperands(text: string): PlacedFind | undefined {
  return readScript(`find . ${text}`).invocations[0];
}

/** find's words, on all the targets, for an expression that will stand where `node` does. */
export function spell(draft: Draft, meaning: Expression, node: FindNode): string {
  const { task, head } = draft;
  const { find, target } = task;
  const batches = meaning.kind === "effect" && canBatch(find, node);
  const expression = withShortcuts(asIdiom(meaning, task, node, batches), target);
  const types = typesAt(task, node);
  const speller = respeller(searchAt(task, node), target);
  const deletes = node.kind === "primary" && isDelete(node);
  const special = specialStarts(meaning, task, node);
  const isOther = not(or(...special.map(({ isStart }) => isStart)));
  const forStarts = or(...special.map(({ isStart, instead }) => and(isStart, instead)));
  const lastAction = (): { text: string } => {
    if (!deletes || !noticesDeletion(find, types))
      return speller.spell(expression, { canBatch: true });
    const { text } = speller.spell(expression);
    // -exec … ; would hide the failure that -delete reports.
    return { text: text.startsWith("-exec") ? `! ${text} -exec false {} +` : text };
  };
  // Start paths are dealt with in front of a batch, so that it stays outside parentheses.
  const parts = !batches
    ? [
        speller.spell(or(forStarts, and(isOther, expression)), {
          grouped: draft.parentOf(node)?.kind === "not",
        }),
      ]
    : [
        ...(hasEffects(forStarts) ? [speller.spell(or(isOther, forStarts))] : []),
        ...(special.length > 0 ? [speller.spell(isOther)] : []),
        lastAction(),
      ];
  const text = parts.map((part) => part.text).join(" ");

  assertOneStart(draft, text, node);
  for (const option of speller.leadingOptions()) head.options.add(option);
  const options = speller.expressionOptions().join(" ");
  if (options) head.primaries.add(options);
  for (const file of speller.appendedFiles()) draft.emptied.add(file);
  // The cost of a test is told in find's words, once its place is settled.
  for (const found of speller.warnings()) if (found.code !== "process-per-entry") draft.warn(found);
  if (deletes && !batches && text.includes("-exec")) {
    const message = "a deletion that fails no longer sets find's exit status";
    draft.warn(warning("exit-status", message, node.span));
  }
  // -delete brought that order with it.
  const needsOrder =
    types.includes("directory") ||
    find.primaries.some(
      (other) =>
        /^-(?:prune|empty)$/.test(other.name) && typesAt(task, other).includes("directory"),
    );
  if (
    deletes &&
    needsOrder &&
    !find.primaries.some(({ name, role }) => name === "-depth" && role === "option")
  )
    head.primaries.add("-depth");
  return text;
}

/** The last primary and the only one that acts can wait for a batch, outside parentheses. */
function canBatch({ primaries, expression }: PlacedFind, node: FindNode): boolean {
  const actions = primaries.filter(({ role, name }) => role === "action" && name !== "-prune");
  const isOutside = ancestorsOf(expression, node).every(
    ({ kind }) => kind === "and" || kind === "or",
  );
  const isAllSeen = !nodesOf(expression).some(({ kind }) => kind === "opaque");
  return isAllSeen && actions.length === 1 && node.span.end === expression?.span.end && isOutside;
}

/** Whether a test would answer otherwise if the deletions before it waited for a batch. */
function noticesDeletion({ primaries }: PlacedFind, types: readonly FileType[]): boolean {
  return primaries.some(
    ({ name }) => name === "-links" || (name === "-empty" && types.includes("directory")),
  );
}

/** As much of a search as tells what can reach the node. */
function searchAt(task: FindTask, node: FindNode): Search {
  const { find } = task;
  const { span } = find;
  return {
    types: typesAt(task, node),
    starts: startWords(find).map(startValue),
    skip: constant(false),
    where: constant(true),
    depth: { min: Math.max(leastDepth(find), startsAt(task, node).length > 0 ? 0 : 1) },
    follow: followOf(find),
    oneFilesystem: isOneFilesystem(find),
    childrenFirst: isChildrenFirst(find),
    steps: [],
    span,
  };
}
