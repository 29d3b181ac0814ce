import { operandsOf } from "../../grammar/ir/index.ts";
import type { Expression, Field, FieldName, NodeOf } from "../../grammar/ir/index.ts";
import { plainerPattern } from "../import/patterns.ts";
import { effect } from "../reader/meaning/actions.ts";
import type { FindNode, Word } from "../reader/syntax/types.ts";
import { describeStart, endsInSlash, leastDepth, startsAt, startWords } from "./guards.ts";
import type { FindTask } from "./task.ts";

/**
 * What a person would type for the expression, where the command proves that it means the same.
 * `canBatch` says that a command here may wait for a batch of paths.
 */
export function asIdiom(
  expression: Expression,
  task: FindTask,
  node: FindNode,
  canBatch: boolean,
): Expression {
  switch (expression.kind) {
    case "not":
      return { ...expression, operand: asIdiom(expression.operand, task, node, false) };
    case "matches":
      return asNames(expression, task) ?? expression;
    case "effect":
      if (expression.action.kind !== "print") return expression;
      return asPathTool(expression.action, task, node, canBatch) ?? expression;
    default:
      return expression;
  }
}

/** A regex that only lists names or their endings is a few `-name` tests. */
function asNames(test: NodeOf<"matches">, { find }: FindTask): Expression | undefined {
  if (find.starts.some(endsInSlash)) return undefined;
  const plainer = plainerPattern(test, startWords(find).map(describeStart));
  const isName = (part: Expression): boolean => part.kind === "glob" && part.subject === "name";
  const parts = operandsOf("or", plainer);
  return parts.length <= MOST_NAMES && parts.every(isName) ? plainer : undefined;
}

const MOST_NAMES = 8;

/** `%f\n` is basename, and `%h\n` is dirname. */
function asPathTool(
  { template, terminator, to, span }: NodeOf<"print">,
  task: FindTask,
  node: FindNode,
  canBatch: boolean,
): Expression | undefined {
  const [only, ...others] = template;
  if (typeof only !== "object" || only.kind !== "field" || only.width) return undefined;
  if (others.length > 0 || terminator !== "\n" || to) return undefined;
  const tool = TOOLS[only.name];
  if (!tool || (only.name === "parent" && mayBeBelowRoot(task, node))) return undefined;
  const isBatch = canBatch && tool.takesSeveral(task);
  // A loop in one shell is faster than a process for each entry, but for the few of one directory.
  const isShallow = task.find.primaries.some(
    ({ name, args }) => name === "-maxdepth" && /^[01]$/.test(args[0]?.value ?? ""),
  );
  if (canBatch && !isBatch && !isShallow) return undefined;
  const path: Field = { kind: "field", name: "path", span };
  const words = isBatch ? [...tool.several, { kind: "paths", span } as const] : [tool.name, path];
  return effect({
    kind: "run",
    command: { kind: "words", words: words.map((word) => [word]) },
    fromParent: false,
    confirm: false,
    ignoreFailure: !isBatch,
    span,
  });
}

interface PathTool {
  readonly name: string;
  readonly several: readonly string[];
  readonly takesSeveral: (task: FindTask) => boolean;
}

const TOOLS: Partial<Record<FieldName, PathTool>> = {
  name: {
    name: "basename",
    several: ["basename", "-a"],
    takesSeveral: (task) => task.allAccept("basename", "-a"),
  },
  parent: {
    name: "dirname",
    several: ["dirname"],
    takesSeveral: (task) => task.allHave("dirname takes several paths"),
  },
};

/** For an entry of `/`, `%h` is empty and dirname prints a slash. */
function mayBeBelowRoot(task: FindTask, node: FindNode): boolean {
  const reached = startsAt(task, node);
  const isRisky = (word: Word): boolean => {
    const texts = word.pieces.map((piece) => (piece.kind === "text" ? piece.text : "/"));
    return (reached.includes(word) ? /^\/+[^/]*\/*$/ : /^\/+$/).test(texts.join(""));
  };
  return leastDepth(task.find) < 2 && startWords(task.find).some(isRisky);
}
