import { type Amount, isBatched, type NodeOf } from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import { TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { leadingWords, runCommand } from "../helpers/commands.ts";
import { INPUT } from "../helpers/descriptors.ts";
import { EntryScript } from "../helpers/entry-script.ts";
import { runsLater } from "../plan/effects.ts";
import { hoist, pathTerminator, runsNow, someTask, type Task } from "../plan/tasks.ts";
import {
  command,
  exit,
  list,
  NOTHING,
  or,
  redirect,
  type Statement,
  subshell,
  SUCCESS,
  test,
  withoutErrors,
  withoutOutput,
} from "../sh/statements.ts";
import { concat, output, type Word } from "../sh/words.ts";
import { amountWord, demand } from "../values.ts";
import { asPrinted, eachBatch } from "./records.ts";
import { commandFor, scriptFor } from "./scripted.ts";

const PATHS_PER_JOB = "100";

function processorCount(context: Context): Statement {
  // `command` passes over a function of that name in the same library.
  const [getconf, nproc] = [command("getconf", "_NPROCESSORS_ONLN"), command("command", "nproc")];
  if (context.has("getconf")) return getconf;
  return context.has("nproc") ? nproc : or(withoutErrors(getconf), nproc);
}

function widthWord(context: Context, width: Amount | "auto"): Word {
  if (width === "auto") return output(processorCount(context));
  const word = amountWord(context, width);
  if (typeof width === "object" && width.value.kind === "parameter")
    context.check(demand(test(word, "-gt", "0"), width.value.name, "must be 1 or more"));
  return word;
}

type Input = (run: Statement) => Statement;

const fromSearch: Input = (run) => redirect(run, "<&", INPUT);
const fromNowhere = (context: Context): Input | undefined =>
  context.has("xargs keeps its input") ? undefined : (run) => redirect(run, "<", "/dev/null");

/** A command that exits 255 would make xargs give up, so it runs under a shell that exits 1. */
function runWords(walk: Walk, run: NodeOf<"run">, input: Input | undefined): Word[] {
  const { isPlain } = walk.context;
  const direct = isPlain && !input && leadingWords(walk, run);
  if (direct) return direct;
  const script = new EntryScript(walk, false, false);
  const running = runCommand(script, run);
  const status = !isPlain && (run.ignoreFailure ? SUCCESS : exit("1"));
  return script.words(
    list(script.metadata.reading(), script.prepared(), or(input?.(running) ?? running, status)),
  );
}

/** The stages that do the tasks to each path in a list that has NULs between. `options` are for xargs. */
export function consumer(
  walk: Walk,
  steps: readonly Task[],
  options: readonly Word[] = [],
): Statement {
  const { context } = walk;
  const [first] = steps;
  const terminator = pathTerminator(steps);
  // Without the subshell, zsh would write to a pipe that follows as well.
  if (!first) return subshell(withoutOutput(command("cat")));
  if (terminator) return terminator === "\n" ? asPrinted(context) : NOTHING;
  if (first.kind === "run" && first.parallel !== undefined) {
    const size = isBatched(first.command) ? PATHS_PER_JOB : "1";
    const words = runWords(walk, first, fromNowhere(context));
    return eachBatch(context, words, [
      `-n${size}`,
      concat("-P", widthWord(context, first.parallel)),
    ]);
  }
  if (first.kind === "run" && runsLater(first))
    return eachBatch(
      context,
      runWords(walk, first, context.isPlain ? fromNowhere(context) : fromSearch),
      options,
    );
  const { where, tasks } = hoist(TRUE, steps);
  const input = redirect(fromSearch(command("exec")), `${INPUT}<&`, "-");
  const words = someTask(steps, (task) => runsNow(task) || runsLater(task))
    ? scriptFor(walk, where, tasks, { input })
    : commandFor(walk, where, tasks);
  return eachBatch(context, words, options);
}
