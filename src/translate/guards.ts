import { FindcError } from "../../grammar/diagnostics.ts";
import { and, not, or, type Expression, type FileType } from "../../grammar/ir/index.ts";
import { outcomesOf, typesIn } from "../../grammar/ir/type-sets.ts";
import { holdsAtStart, type Start } from "../import/starts.ts";
import { attempt } from "../reader/meaning/failures.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import { readerFor } from "../reader/meaning/reader.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import { ancestorsOf } from "../reader/syntax/tree.ts";
import type { FindNode, PlacedFind, Word } from "../reader/syntax/types.ts";
import { withPlaceholder, wordOf } from "../reader/syntax/words.ts";
import type { FindTask } from "./task.ts";

/** What the tests of type and name before the node say of every entry that reaches it. */
export function guardAt({ find, from }: FindTask, node: FindNode): Expression {
  const testOf = (earlier: FindNode): Expression | undefined => {
    if (earlier.kind === "not" || earlier.kind === "group") {
      const inner = testOf(earlier.kind === "not" ? earlier.operand : earlier.body);
      return inner && earlier.kind === "not" ? not(inner) : inner;
    }
    if (earlier.kind === "or") {
      const options = earlier.operands.map(testOf);
      return options.every((option) => option !== undefined) ? or(...options) : undefined;
    }
    if (earlier.kind !== "primary" || !/^-(?:x?type|i?l?name|i?path)$/.test(earlier.name))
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

export const typesAt = (task: FindTask, node: FindNode): FileType[] =>
  typesIn(outcomesOf(guardAt(task, node)).ifTrue);

/** What `-mindepth` says, where it is written out. */
export function leastDepth({ primaries }: PlacedFind): number {
  return Number(primaries.findLast(({ name }) => name === "-mindepth")?.args[0]?.value) || 0;
}

/** Stands for each of the paths that `-files0-from` lists. */
export const LISTED_START = "@start@";

/** The start paths, or what stands for them when the command has none. */
export function startWords({ starts, span, primaries }: PlacedFind): readonly Word[] {
  if (starts.length > 0) return starts;
  const source = primaries.some(({ name }) => name === "-files0-from") ? LISTED_START : ".";
  const word = wordOf([{ kind: "text", text: source, quoted: false }], source, span);
  return [withPlaceholder(word, LISTED_START)];
}

export const withoutSlashes = (path: string): string => path.replace(/(?<=.)\/+$/s, "");

export function endsInSlash({ pieces, value }: Word): boolean {
  const last = pieces.at(-1);
  return last?.kind === "text" && last.text.endsWith("/") && !/^\/+$/.test(value ?? "");
}

/** What the text of a start path tells of it. */
export function describeStart(word: Word): Start {
  const text = word.globs ? undefined : word.value;
  const bare = text && withoutSlashes(text);
  const name = bare === "/" ? bare : bare?.slice(bare.lastIndexOf("/") + 1);
  const hadSlash = endsInSlash(word);
  const mayBeLink = !hadSlash && !["/", ".", ".."].includes(name ?? "");
  return { text, name, hadSlash, mayBeLink };
}

/** The start paths that may themselves get as far as the node. */
export function startsAt(task: FindTask, node: FindNode): Word[] {
  if (leastDepth(task.find) > 0) return [];
  const guard = guardAt(task, node);
  return startWords(task.find).filter((word) => holdsAtStart(guard, describeStart(word)) !== false);
}

/** The actions that an entry may reach. The implicit `-print` stands at the very end. */
export function outletsOf({ primaries, expression, span }: PlacedFind): FindNode[] {
  const actions = primaries.filter(replacesImplicitPrint);
  if (actions.length > 0) return actions;
  const word = wordOf([], "", span);
  const end = expression?.kind === "and" ? expression.span.end : span.start;
  return [{ kind: "opaque", word, span: { start: end, end } }];
}
