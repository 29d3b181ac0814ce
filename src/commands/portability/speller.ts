import { FindcError } from "../../../grammar/diagnostics.ts";
import { and, constant, not, or } from "../../../grammar/ir/index.ts";
import type { Expression, FileType, Search } from "../../../grammar/ir/index.ts";
import { respeller } from "../../../targets/shell/index.ts";
import { outcomesOf, typesIn } from "../../optimizer/type-sets.ts";
import { attempt } from "../meaning/failures.ts";
import { readLeniently } from "../meaning/primary.ts";
import {
  followOf,
  isChildrenFirst,
  isDelete,
  isOneFilesystem,
  readerFor,
} from "../meaning/reader.ts";
import { ancestorsOf } from "../syntax/tree.ts";
import type { FindNode, PlacedFind } from "../syntax/types.ts";
import type { Draft } from "./draft.ts";
import { withShortcuts } from "./shortcuts.ts";
import { assertOneStart, slashedStarts, startValue } from "./starts.ts";

/** Tests whose answer stays the same while entries are being deleted. */
const STABLE_TESTS = /^-(?:i?name|i?path|i?wholename|i?regex|type|user|group|perm)$/;

/** find's words, on all the targets, for an expression that will stand where `node` does. */
export function spell(draft: Draft, meaning: Expression, node: FindNode): string {
  const { survey, head } = draft;
  const { find, target } = survey;
  const expression = withShortcuts(meaning, target);
  const types = typesAt(draft, node);
  const speller = respeller(searchOf(find, types), target);
  const deletes = node.kind === "primary" && isDelete(node);
  const slashed = slashedStarts(expression, find, types);
  const isOther = not(or(...slashed.map(({ isStart }) => isStart)));
  const forStarts = or(...slashed.map(({ isStart, instead }) => and(isStart, instead)));
  const batches =
    expression.kind === "effect" &&
    canBatch(find, node) &&
    !(deletes && noticesDeletion(find, types));
  // Start paths are dealt with in front of a batch, so that it stays outside parentheses.
  const parts = !batches
    ? [
        speller.spell(or(forStarts, and(isOther, expression)), {
          grouped: draft.parentOf(node)?.kind === "not",
        }),
      ]
    : [
        ...(slashed.length > 0 ? [speller.spell(and(or(isOther, forStarts), isOther))] : []),
        speller.spell(expression, { canBatch: true }),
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
  return actions.length === 1 && node.span.end === expression?.span.end && isOutside;
}

function noticesDeletion({ primaries }: PlacedFind, types: readonly FileType[]): boolean {
  const unstable = primaries.filter(
    ({ role, name }) => role === "test" && !STABLE_TESTS.test(name),
  );
  return unstable.some(({ name }) => types.includes("directory") || name === "-links");
}

/** The types of entry that the `-type` tests before the node let through. */
function typesAt({ survey }: Draft, node: FindNode): FileType[] {
  const { find, from } = survey;
  const typeTest = (earlier: FindNode): Expression | undefined => {
    if (earlier.kind === "not") {
      const inner = typeTest(earlier.operand);
      return inner && not(inner);
    }
    if (earlier.kind !== "primary" || earlier.name !== "-type") return undefined;
    const test = attempt(() => readLeniently(earlier, readerFor(find, from)));
    return test instanceof FindcError ? undefined : test;
  };
  const tests = ancestorsOf(find.expression, node)
    .flatMap((ancestor) => (ancestor.kind === "and" ? ancestor.operands : []))
    .filter(({ span }) => span.end <= node.span.start);
  const isSure = !tests.some(({ kind }) => kind === "opaque");
  return typesIn(
    outcomesOf(and(...(isSure ? tests.flatMap((test) => typeTest(test) ?? []) : []))).ifTrue,
  );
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
