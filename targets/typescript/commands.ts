import {
  isBatched,
  type Command,
  type CommandTemplate,
  type NodeOf,
  type Template,
} from "../../grammar/ir/index.ts";
import type { Scope } from "./scope.ts";
import { shellWords } from "./shell-script.ts";
import { list } from "./syntax.ts";
import { templateCode } from "./templates.ts";
import { amountCode } from "./values.ts";

const REHEARSED = "rehearsal.execute";

function isTemplate(word: CommandTemplate): word is Template {
  return word.every((part) => typeof part === "string" || part.kind !== "paths");
}

function wordsCode(scope: Scope, command: Command, fromParent: boolean): string {
  const words = command.kind === "words" ? command.words : shellWords(command.script);
  const codes = words.map((word) =>
    isTemplate(word) ? templateCode(scope, word, { fromParent }) : "...paths",
  );
  return `[${codes.join(", ")}]`;
}

export function succeedsCode(scope: Scope, command: Command): string {
  const words = wordsCode(scope, command, false);
  // A list that is to be carried out must rest on real answers.
  if (scope.mode === "dry-run") return scope.wait(`${REHEARSED}(search, { words: ${words} })`);
  return scope.wait(scope.call("succeeds", "search", words));
}

/** The function that starts the command, and the statement that waits for what it left running. */
function runnerOf(
  scope: Scope,
  { parallel, confirm }: NodeOf<"run">,
): { runner: string; ending: string[] } {
  if (scope.isRehearsing) return { runner: REHEARSED, ending: [] };
  const asking = (runner: string) => (confirm ? scope.call("confirming", runner) : runner);
  if (parallel === undefined) return { runner: asking(scope.use("execute")), ending: [] };
  const size = parallel === "auto" ? "" : amountCode(scope, parallel);
  const pool = scope.declare("const", "jobs", scope.call("pool", size));
  return { runner: asking(`${pool}.execute`), ending: [`yield* ${pool}.finish(search);`] };
}

export function runCode(scope: Scope, run: NodeOf<"run">): string {
  const { command, fromParent, ignoreFailure } = run;
  const { runner, ending } = runnerOf(scope, run);
  const properties = [
    `words: ${wordsCode(scope, command, fromParent)}`,
    ...(ignoreFailure ? ["ignoreFailure: true"] : []),
  ];
  const directory = fromParent ? scope.call("checkedParent", "entry") : undefined;
  if (!isBatched(command)) {
    properties.push("entries: [entry]");
    if (directory) properties.push(`directory: ${directory}`);
    scope.frame.commands.push(...ending);
    return scope.wait(`${runner}(search, ${list("{", properties, "}", Infinity)})`);
  }
  const invocation = `(paths) => (${list("{", properties, "}")})`;
  const batch = scope.declare("const", "queue", scope.call("batch", "search", runner, invocation));
  scope.frame.commands.push(`yield* ${batch}.finish();`, ...ending);
  const place = directory ? `, ${scope.call("localPath", "entry")}, ${directory}` : "";
  return scope.wait(`${batch}.add(entry${place})`);
}
