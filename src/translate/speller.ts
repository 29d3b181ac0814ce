import { FindcError } from "../../grammar/diagnostics.ts";
import { and, constant, hasEffects, not, or } from "../../grammar/ir/index.ts";
import type { Expression, FileType, Search } from "../../grammar/ir/index.ts";
import { respeller } from "../../targets/shell/index.ts";
import { outcomesOf, typesIn } from "../../grammar/ir/type-sets.ts";
import { attempt } from "../reader/meaning/failures.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import {
  followOf,
  isChildrenFirst,
  isDelete,
  isOneFilesystem,
  readerFor,
} from "../reader/meaning/reader.ts";
import { ancestorsOf, nodesOf } from "../reader/syntax/tree.ts";
import type { FindNode, PlacedFind } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import { withShortcuts } from "./shortcuts.ts";
import { assertOneStart, specialStarts, startValue } from "./starts.ts";

/** find's words, on all the targets, for an expression that will stand where `node` does. */
export function spell(draft: Draft, meaning: Expression, node: FindNode): string {
  const { task, head } = draft;
  const { find, target } = task;
  const expression = withShortcuts(meaning, target);
  const guard = guardAt(draft, node);
  const types = typesIn(outcomesOf(guard).ifTrue);
  const speller = respeller(searchOf(find, types), target);
  const deletes = node.kind === "primary" && isDelete(node);
  const special = specialStarts(expression, find, guard);
  const isOther = not(or(...special.map(({ isStart }) => isStart)));
  const forStarts = or(...special.map(({ isStart, instead }) => and(isStart, instead)));
  const batches = expression.kind === "effect" && canBatch(find, node);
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
  for (const found of speller.warnings()) draft.warn(found);
  // -delete brought that order with it.
  const needsOrder =
    types.includes("directory") ||
    find.primaries.some(({ name }) => /^-(?:prune|empty)$/.test(name));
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

/** What the tests of type and name before the node say of every entry that reaches it. */
function guardAt({ task }: Draft, node: FindNode): Expression {
  const { find, from } = task;
  const testOf = (earlier: FindNode): Expression | undefined => {
    if (earlier.kind === "not" || earlier.kind === "group") {
      const inner = testOf(earlier.kind === "not" ? earlier.operand : earlier.body);
      return inner && earlier.kind === "not" ? not(inner) : inner;
    }
    if (earlier.kind === "or") {
      const options = earlier.operands.map(testOf);
      return options.every((option) => option !== undefined) ? or(...options) : undefined;
    }
    if (earlier.kind !== "primary" || !/^-(?:type|i?name|i?path)$/.test(earlier.name))
      return undefined;
    const test = attempt(() => readLeniently(earlier, readerFor(find, from)));
    return test instanceof FindcError ? undefined : test;
  };
  const tests = ancestorsOf(find.expression, node)
    .flatMap((ancestor) => (ancestor.kind === "and" ? ancestor.operands : []))
    .filter(({ span }) => span.end <= node.span.start);
  const isSure = !tests.some(({ kind }) => kind === "opaque");
  return and(...(isSure ? tests.flatMap((test) => testOf(test) ?? []) : []));
}

function searchOf(find: PlacedFind, types: readonly FileType[]): Search {
  const { starts, span } = find;
  return {
    types,
    starts: starts.length > 0 ? starts.map(startValue) : [{ home: false, text: ["."], span }],
    skip: constant(false),
    where: constant(true),
    depth: { min: 0 },
    follow: followOf(find),
    oneFilesystem: isOneFilesystem(find),
    childrenFirst: isChildrenFirst(find),
    steps: [],
    span,
  };
}
