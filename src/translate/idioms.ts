import { isField, operandsOf } from "../../grammar/ir/index.ts";
import type { CommandTemplate, Expression, NodeOf, Text } from "../../grammar/ir/index.ts";
import { plainerPattern } from "../import/patterns.ts";
import { effect } from "../reader/meaning/actions.ts";
import { followOf } from "../reader/meaning/reader.ts";
import type { FindNode } from "../reader/syntax/types.ts";
import { describeStart, endsInSlash, startsAt, startWords } from "./guards.ts";
import { startValue } from "./special-starts.ts";
import { statCall } from "./stat-call.ts";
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
      return asCommand(expression.action, task, node, canBatch) ?? expression;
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

/** A command's words before the paths. With `takesOne`, it must run for each path by itself. */
interface Printer {
  readonly words: readonly (string | Text)[];
  readonly takesOne?: boolean;
}

function asCommand(
  print: NodeOf<"print">,
  task: FindTask,
  node: FindNode,
  canBatch: boolean,
): Expression | undefined {
  const { to, span } = print;
  const printer = to ? undefined : printerFor(print, task, node, canBatch);
  if (!printer) return undefined;
  const isBatch = canBatch && !printer.takesOne;
  const paths: CommandTemplate = [
    isBatch ? { kind: "paths", span } : { kind: "field", name: "path", span },
  ];
  const words = printer.words.map((word) => (typeof word === "string" ? [word] : word));
  return effect({
    kind: "run",
    command: { kind: "words", words: [...words, paths] },
    fromParent: false,
    confirm: false,
    ignoreFailure: !isBatch,
    span,
  });
}

function printerFor(
  { template, terminator }: NodeOf<"print">,
  task: FindTask,
  node: FindNode,
  canBatch: boolean,
): Printer | undefined {
  const [only, ...others] = template;
  const isLone = isField(only) && !only.width && others.length === 0;
  const field = isLone ? only.name : undefined;
  if (field === "relative")
    return canBatch && terminator ? belowStart(terminator, task, node) : undefined;
  if (terminator !== "\n") return undefined;

  // A loop in one shell is faster than a process for each entry, but for the few of one directory.
  const isShallow = task.find.primaries.some(
    ({ name, args }) => name === "-maxdepth" && /^[01]$/.test(args[0]?.value ?? ""),
  );
  const tool = (name: string, several: string[], takesSeveral: boolean): Printer | undefined => {
    if (canBatch && takesSeveral) return { words: several };
    return !canBatch || isShallow ? { words: [name], takesOne: true } : undefined;
  };
  if (field === "name")
    return tool("basename", ["basename", "-a"], task.allAccept("basename", "-a"));
  if (field === "parent")
    return tool("dirname", ["dirname"], task.allHave("dirname takes several paths"));

  const hasTime = template.some((part) => isField(part) && part.format);
  const words = hasTime && followOf(task.find) === "nothing" && statCall(template, task.target);
  return words ? { words } : undefined;
}

/** `%P` is the path less its start. */
function belowStart(terminator: string, task: FindTask, node: FindNode): Printer | undefined {
  const [start, ...others] = startWords(task.find);
  if (!start || others.length > 0) return undefined;
  const print = (value: string): string =>
    `printf "%s${terminator === "\n" ? "\\n" : "\\0"}" "\${f#${value}}"`;
  const isSimple = /^[\w.][\w./-]*$/.test(start.value ?? "") && !endsInSlash(start);
  if (isSimple && startsAt(task, node).length === 0)
    return { words: ["sh", "-c", `for f do ${print(`${start.value}/`)}; done`, "sh"] };
  const script = `for f do f=\${f#"$0"}; ${print("/")}; done`;
  return { words: ["sh", "-c", script, startValue(start).text] };
}
