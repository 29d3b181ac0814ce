import type { Amount, NodeOf } from "../../../grammar/ir/index.ts";
import { commandText } from "../actions/commands.ts";
import { printsPath } from "../actions/printing.ts";
import { EntryScript } from "../script/entry-script.ts";
import { hoist, type Move, runsLater, runsNow, someMove } from "../steps/moves.ts";
import { commandFor, scriptFor } from "../steps/scripted.ts";
import { command, INPUT, type Job } from "../syntax/jobs.ts";
import { TRUE } from "../syntax/operands.ts";
import { outer, quote, type Word } from "../syntax/words.ts";
import type { Unit } from "../unit.ts";
import { amountWord, demand } from "../values.ts";
import type { Walk } from "../walk.ts";
import { AS_PRINTED, eachBatch } from "./records.ts";

const PATHS_PER_JOB = "100";

/** What ends each path, if all that the moves do is print paths to standard output. */
export function plainTerminator([only, ...others]: readonly Move[]): "\n" | "\0" | undefined {
  const isPlain = only?.kind === "print" && others.length === 0 && printsPath(only) && !only.to;
  return (isPlain && only.terminator) || undefined;
}

/** `command` passes over a function of that name in the same library. */
function processorCount(unit: Unit): string {
  const [getconf, nproc] = ["getconf _NPROCESSORS_ONLN", "command nproc"];
  if (unit.has("getconf")) return getconf;
  return unit.has("nproc") ? nproc : `${getconf} 2>/dev/null || ${nproc}`;
}

function widthWord(unit: Unit, width: Amount | "auto"): Word {
  if (width === "auto") return [outer(`$(${processorCount(unit)})`)];
  const word = amountWord(unit, width);
  if (typeof width === "object" && width.value.kind === "parameter") {
    const { name } = width.value;
    unit.define(`positive ${name}`, "positive", () => [
      demand(`[ ${quote(word)} -gt 0 ]`, name, "must be 1 or more"),
    ]);
  }
  return word;
}

/** A command that exits 255 would make xargs give up, so it runs under a shell that exits 1. */
function batchWords(walk: Walk, run: NodeOf<"run">, input: string): Word[] {
  const script = new EntryScript(walk, true, false);
  const text = commandText(script, run) + input;
  const status = run.ignoreFailure ? "true" : "exit 1";
  return script.shellCommand([...script.prepared(), `${text} || ${status}`]);
}

function inParallel(walk: Walk, run: NodeOf<"run">, width: Amount | "auto"): Job[] {
  const { unit } = walk;
  const move = { ...run, parallel: undefined };
  const input = unit.has("xargs keeps its input") ? undefined : "</dev/null";
  const words = runsLater(move)
    ? batchWords(walk, move, input ? ` ${input}` : "")
    : scriptFor(walk, TRUE, [move], { isSingle: true, input });
  const size = runsLater(move) ? PATHS_PER_JOB : "1";
  return eachBatch(unit, words, ["-n", size, "-P", widthWord(unit, width)]);
}

/** The stages that do the moves to each path in a list. `options` are for xargs. */
export function consumer(walk: Walk, steps: readonly Move[], options: readonly Word[] = []): Job[] {
  const { unit } = walk;
  const [first] = steps;
  const terminator = plainTerminator(steps);
  // Without the braces, zsh would write to a pipe that follows as well.
  if (!first) return [command("{ cat >/dev/null; }")];
  if (terminator) return terminator === "\n" ? [AS_PRINTED] : [];
  if (first.kind === "run" && first.parallel !== undefined)
    return inParallel(walk, first, first.parallel);
  if (first.kind === "run" && runsLater(first))
    return eachBatch(unit, batchWords(walk, first, ` <&${INPUT}`), options, true);
  const { where, moves } = hoist(TRUE, steps);
  const readsInput = someMove(steps, (move) => runsNow(move) || runsLater(move));
  const words = readsInput
    ? scriptFor(walk, where, moves, { input: `<&${INPUT} ${INPUT}<&-` })
    : commandFor(walk, where, moves);
  return eachBatch(unit, words, options, readsInput);
}
