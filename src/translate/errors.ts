// A test that meets an error is false. These keep new words from turning that into a match.
import { combine } from "../import/starts.ts";
import { hasOption, isDelete } from "../reader/meaning/reader.ts";
import { roundingOf } from "../reader/meaning/times.ts";
import { ancestorsOf, nodesOf, primariesIn } from "../reader/syntax/tree.ts";
import type { FindNode } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import { typesAt } from "./guards.ts";
import { readOperands } from "./speller.ts";
import type { FindTask } from "./task.ts";

/**
 * GNU find tests an entry that it may not examine, and each test of its size or age is then false.
 * New words that come out true, as `! -mtime -8` does for `-mtime +7`, would make the error a match.
 */
export function failingOnError({ task }: Draft, node: FindNode, text: string): string {
  if (task.noneHas("entries that cannot be examined are tested")) return text;
  const operands = readOperands(text)?.expression;
  if (onError(node) !== false || !operands || !onError(operands)) return text;
  return asMoreThan(text, task) ?? `${oldAgeTest(node, task) ?? "-perm -0"} ${text}`;
}

/** `! -mmin -60` is `-mmin +60` where all the targets round up, and `+59` where all round down. */
function asMoreThan(text: string, { target }: FindTask): string | undefined {
  const [, name, count] = /^! (-[acm](?:time|min)) -([1-9]\d*)$/.exec(text) ?? [];
  const roundings = new Set(target.systems.map((system) => roundingOf(system, name ?? "")));
  if (!name || roundings.size > 1) return undefined;
  return `${name} +${Number(count) - (roundings.has("down") ? 1 : 0)}`;
}

/** No find takes "more than" more strictly than one that rounds down, so its test can stay. */
function oldAgeTest(node: FindNode, { find, from }: FindTask): string | undefined {
  if (node.kind !== "primary" || !/^-[acm](?:time|min)$/.test(node.name)) return undefined;
  const [word] = node.args;
  const canStay = roundingOf(from, node.name) === "down" && !hasOption(find, "-daystart");
  return canStay && word && /^\+\d+$/.test(word.value ?? "")
    ? `${node.name} ${word.source}`
    : undefined;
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

/**
 * A test that became a process is false for a path that is too long, which `-delete` and `-execdir`
 * can still reach. Where a "no" leads on to one of them, the path is tried first.
 */
export function guardUnreachable(draft: Draft): void {
  const { task, edits, costly } = draft;
  const { expression, primaries } = task.find;
  if (task.noneHas("paths of any length")) return;
  const negatesProcess = (node: FindNode): boolean =>
    nodesOf(readOperands(edits.textOf(node.span))?.expression).some(
      (inner) => inner.kind === "not" && primariesIn(inner).some(({ exec }) => exec),
    );
  const leadsOnFromNo = (node: FindNode, action: FindNode): boolean =>
    node.span.end <= action.span.start &&
    (negatesProcess(node) ||
      ancestorsOf(expression, node).some(
        (outer) =>
          outer.kind === "not" ||
          (outer.kind === "or" &&
            primariesIn(outer).some((inner) => inner.span.start >= node.span.end)),
      ));
  for (const action of primaries) {
    const reachesAnyPath = isDelete(action) || action.name === "-execdir";
    if (!reachesAnyPath || draft.isHandled(action)) continue;
    if (![...costly].some((node) => leadsOnFromNo(node, action))) continue;
    const orLink = typesAt(task, action).includes("link") ? " -o -h {}" : "";
    edits.before(action.span, `-exec test -e {}${orLink} \\;`);
    draft.bindTightly(action);
  }
}
