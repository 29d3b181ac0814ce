import { type Action, isBatched, type NodeOf } from "../../../grammar/ir/index.ts";
import { askText, batchText } from "../actions/commands.ts";
import { spellAction } from "../actions/index.ts";
import { printsPath } from "../actions/printing.ts";
import { condition } from "../script/conditions.ts";
import { EntryScript } from "../script/entry-script.ts";
import { sift } from "../script/sieve.ts";
import { all, conjuncts, holds, type Operand, TRUE } from "../syntax/operands.ts";
import { block, type Statement } from "../syntax/statements.ts";
import type { Word } from "../syntax/words.ts";
import type { Walk } from "../walk.ts";
import { changesFiles, hoist, type Move, runsLater, someMove } from "./moves.ts";

export interface ScriptOptions {
  /** The script gets one path, not many. */
  readonly isSingle?: boolean;
  /** It stands at the end of a pipeline, and this redirection gives commands their input. */
  readonly input?: string;
}

/**
 * Notes the entry's place among the arguments, for a command that runs after the loop. Adding each
 * path to `"$@"` would copy the whole batch each time.
 */
function gather(script: EntryScript, run: NodeOf<"run">): string {
  const [place, places] = ["n", "chosen"].map((name) => script.unit.local(name));
  script.prelude.push(`${place}=0`, `${places}=`);
  script.postlude.push(
    `eval "set -- $${places}"`,
    `[ $# -eq 0 ] || ${batchText(script, run)} || ${script.recordFailure}`,
  );
  return `${places}="$${places} \\"\\\${$${place}}\\""`;
}

function actionStatements(script: EntryScript, step: Action, isLast: boolean): Statement[] {
  if (step.kind === "run" && runsLater(step)) {
    if (!isBatched(step.command)) throw new Error("a parallel command cannot be part of a script");
    // A script has one list of arguments to gather a batch in.
    if (!script.isLoop || script.postlude.length > 0) script.unit.choose("postponed");
    return [gather(script, step)];
  }
  const asking =
    step.kind === "run" && step.confirm ? [`${askText(script, step)} || ${script.leave}`] : [];
  const text = spellAction(script.walk, step).shell(script);
  if (step.kind === "stop" || (step.kind === "print" && !step.to && isLast)) return [text];
  if (step.kind === "run" && step.ignoreFailure) return [...asking, `${text} || ${script.leave}`];
  const onFailure = script.isLoop && isLast ? script.recordFailure : script.fail;
  return [
    ...asking,
    isLast && !script.isLoop && step.kind !== "run" ? text : `${text} || ${onFailure}`,
  ];
}

function statementsOf(script: EntryScript, moves: readonly Move[], isLast: boolean): Statement[] {
  if (moves.length === 0) return ["true"];
  return moves.flatMap((move, at) => {
    const ends = isLast && at === moves.length - 1;
    if (move.kind !== "when") return actionStatements(script, move, ends);
    const open = `if ${condition(script, move.test)}; then`;
    const then = statementsOf(script, move.then, ends);
    return [
      block(
        open,
        then,
        move.otherwise.length > 0
          ? block("else", statementsOf(script, move.otherwise, ends), "fi")
          : "fi",
      ),
    ];
  });
}

/** The condition with its first test that can be made for the whole batch at once made so. */
function sieved(where: Operand): Operand {
  const tests = conjuncts(where);
  // A test that find could have made is what keeps pipes and directories away from grep.
  const at = tests.findIndex(
    (test) =>
      !holds(test, "emulated") || holds(test, "acts") || (test.kind === "primary" && test.sieve),
  );
  const first = tests[at];
  const sieve = first?.kind === "primary" && first.sieve;
  if (!sieve) return where;
  const shell = (script: EntryScript): string => sift(script, sieve(script), at === 0);
  return all(tests.with(at, { ...first, shell }));
}

/** `sh -c SCRIPT sh` that does the moves to each of its paths that passes `filter`. */
export function scriptFor(
  walk: Walk,
  filter: Operand,
  steps: readonly Move[],
  { isSingle, input }: ScriptOptions = {},
): Word[] {
  const { where, moves } = hoist(filter, steps);
  walk.unit.requirePosix("these steps", walk.search.span);
  const script = new EntryScript(walk, !isSingle);
  script.facts.mustBeFresh = walk.search.childrenFirst && someMove(moves, changesFiles);
  const guard =
    where === TRUE
      ? []
      : [`${condition(script, isSingle ? where : sieved(where))} || ${script.leave}`];
  const beforeGuard = script.prepared();
  const actions = statementsOf(script, moves, true);
  const reading = script.facts.reading();
  if (input !== undefined && script.readsInput) script.prelude.unshift(`exec ${input}`);
  const place = walk.unit.local("n");
  const counting = script.postlude.length > 0 ? [`${place}=$((${place} + 1))`] : [];
  return script.words([
    ...counting,
    ...reading,
    ...beforeGuard,
    ...guard,
    ...script.prepared(),
    ...actions,
  ]);
}

/** The one program that prints the paths that pass a test, if that is all there is to do. */
function lister(filter: Operand, only: Move | undefined): readonly Word[] | undefined {
  if (only?.kind !== "print" || only.to || only.terminator !== "\n" || !printsPath(only))
    return undefined;
  const test = filter.kind === "not" ? filter.operand : filter;
  return test.kind === "primary" ? test.lister?.(filter.kind === "not") : undefined;
}

/** Prints all the paths and then deletes them all, which saves a process for each. */
function announcedDeletion(walk: Walk, moves: readonly Move[]): readonly Word[] | undefined {
  const [print, deletion, ...others] = moves;
  if (print?.kind !== "print" || print.to || deletion?.kind !== "delete" || others.length > 0)
    return undefined;
  const [printing, deleting] = [print, deletion].map((step) => spellAction(walk, step).batch?.());
  // Unlike stat, printf cannot fail for one path alone.
  if (printing?.[0] !== "printf" || !deleting) return undefined;
  const script = new EntryScript(walk, true);
  const commands = [printing, deleting].map((words) => `${script.command(...words)} "$@"`);
  return script.shellCommand([commands.join(" && ")]);
}

/** A command that takes many paths, and does the moves to those that pass `filter`. */
export function commandFor(
  walk: Walk,
  filter: Operand,
  moves: readonly Move[],
  options?: ScriptOptions,
): readonly Word[] {
  const only = moves.length === 1 ? moves[0] : undefined;
  const own =
    filter === TRUE && only && only.kind !== "when"
      ? spellAction(walk, only).batch?.()
      : lister(filter, only);
  return (
    own ??
    (filter === TRUE ? announcedDeletion(walk, moves) : undefined) ??
    scriptFor(walk, filter, moves, options)
  );
}
