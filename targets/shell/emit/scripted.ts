import { type Action, isBatched, type NodeOf } from "../../../grammar/ir/index.ts";
import { spellAction } from "../actions/index.ts";
import { conjuncts, holds, listerOf, type Operand, TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { askUser, runBatch } from "../helpers/commands.ts";
import { condition, gather, given } from "../helpers/conditions.ts";
import { EntryScript } from "../helpers/entry-script.ts";
import { listingAll, narrow, piped } from "../helpers/narrowing.ts";
import { changesFiles, makesEntries, runsLater } from "../plan/effects.ts";
import { hoist, pathTerminator, runsNow, someTask, type Task } from "../plan/tasks.ts";
import {
  and,
  assign,
  command,
  list,
  not,
  NOTHING,
  or,
  type Statement,
  test,
  when,
  withoutErrors,
} from "../sh/statements.ts";
import { ARGUMENT_COUNT, ARGUMENTS, arithmetic, output, type Word } from "../sh/words.ts";

/** A process for each of so many entries takes no time that anyone would notice. */
const FEW_ENTRIES = 50;

export interface ScriptOptions {
  /** The script gets one path, not many. */
  readonly isSingle?: boolean;
  /** It stands at the end of a pipeline, and this gives commands their input. */
  readonly input?: Statement;
}

/**
 * Notes the entry's place among the arguments, for a command that runs after the loop. Adding each
 * path to `"$@"` would copy the whole batch each time.
 */
function choose(script: EntryScript, run: NodeOf<"run">): Statement {
  const [place, places] = [script.local("i"), script.local("chosen")];
  script.prelude.push(assign(place.name, "0"), assign(places.name, ""));
  script.postlude.push(
    command("eval", ["set -- ", places]),
    or(test(ARGUMENT_COUNT, "-eq", "0"), runBatch(script, run), script.recordFailure),
  );
  return assign(places.name, [places, ' "${', place, '}"']);
}

function actionStatement(script: EntryScript, step: Action, isLast: boolean): Statement {
  if (step.kind === "run" && runsLater(step)) {
    if (!isBatched(step.command)) throw new Error("a parallel command cannot be part of a script");
    // A script has one list of arguments to gather a batch in.
    if (!script.isLoop || script.postlude.length > 0) script.context.need("postponed");
    return choose(script, step);
  }
  const asking = step.kind === "run" && step.confirm && or(askUser(script, step), script.leave);
  const work = spellAction(script.walk, step).shell(script);
  if (step.kind === "stop" || (step.kind === "print" && !step.to && isLast)) return work;
  if (isLast && script.context.isPlain) return list(asking, work);
  if (step.kind === "run" && step.ignoreFailure) return list(asking, or(work, script.leave));
  if (isLast && !script.isLoop && step.kind !== "run") return work;
  const onFailure = script.isLoop && isLast ? script.recordFailure : script.fail;
  const [before, last] =
    work.kind === "list" ? [work.parts.slice(0, -1), work.parts.at(-1)] : [[], work];
  return list(asking, ...before, or(last, onFailure));
}

function statementOf(script: EntryScript, tasks: readonly Task[], isLast: boolean): Statement {
  const statements = tasks.map((task, at) => {
    const ends = isLast && at === tasks.length - 1;
    if (task.kind !== "when") return actionStatement(script, task, ends);
    const holding = condition(script, task.test);
    const then = statementOf(script, task.then, ends);
    return when(
      holding,
      then,
      task.otherwise.length > 0 ? statementOf(script, task.otherwise, ends) : undefined,
    );
  });
  return list(...statements);
}

/** What an entry has to pass. The first test that a lister can make is made for the whole batch. */
function guardsOf(script: EntryScript, where: Operand, tasks: readonly Task[]): Statement[] {
  const tests = gather("and", conjuncts(where));
  // A test that find could have made is what keeps pipes and directories away from grep.
  const at = tests.findIndex(
    (test) => !holds(test, "emulated") || holds(test, "acts") || listerOf(test, "\n"),
  );
  const listed = script.isLoop ? tests[at] : undefined;
  const lister = listed && listerOf(listed, "\n");
  if (!lister || at > 0) {
    if (lister) narrow(script, lister, { isFirst: false });
    return tests.map((test) => condition(script, test));
  }
  const retest =
    (listed.kind === "primary" && listed.retest?.(script)) ||
    test("-n", output(withoutErrors(given(lister.command, script.entry))));
  // Where each entry that passes costs several processes anyway, the loop may as well test it again.
  const isRetested = someTask(tasks, ({ kind }) => kind === "replace");
  narrow(script, lister, { isFirst: true, retest: isRetested ? undefined : retest });
  return [
    ...(isRetested ? [retest] : []),
    ...tests.slice(1).map((test) => condition(script, test)),
  ];
}

/** The one task as a command on all of the script's arguments, if it can be that. */
function onAllPaths(
  script: EntryScript,
  [only, ...others]: readonly Task[],
): Statement | undefined {
  if (!only || only.kind === "when" || others.length > 0 || runsNow(only)) return undefined;
  if (only.kind === "run") return isBatched(only.command) ? runBatch(script, only) : undefined;
  const words = spellAction(script.walk, only).batch?.();
  return words && !words.includes("sh") ? command(...words, ARGUMENTS) : undefined;
}

/** `sh -c SCRIPT sh` that does the tasks to each of its paths that passes `filter`. */
export function scriptFor(
  walk: Walk,
  filter: Operand,
  steps: readonly Task[],
  { isSingle, input }: ScriptOptions = {},
): Word[] {
  const { where, tasks } = hoist(filter, steps);
  walk.context.requirePosix("these steps", walk.search.span);
  const script = new EntryScript(walk, !isSingle);
  script.metadata.mustBeFresh = walk.search.childrenFirst && someTask(tasks, changesFiles);
  const most = walk.isMerged && !walk.isListing ? walk.search.limit?.count : undefined;
  script.metadata.isMinorCost =
    (typeof most === "number" && most <= FEW_ENTRIES) ||
    (where === TRUE && tasks.some(makesEntries));
  const [only, ...others] = tasks;
  const isAlone =
    script.isLoop && where === TRUE && only && only.kind !== "when" && others.length === 0;
  const whole = isAlone && spellAction(walk, only).loop?.(script);
  if (whole) return script.words(whole);
  const guards = guardsOf(script, where, tasks);
  const atOnce =
    script.isLoop && guards.length === 0 && where !== TRUE && onAllPaths(script, tasks);
  if (atOnce) {
    script.postlude.push(or(test(ARGUMENT_COUNT, "-eq", "0"), atOnce, script.recordFailure));
    if (input && script.readsInput) script.prelude.unshift(input);
    return script.words(NOTHING);
  }
  const beforeGuards = script.prepared();
  const actions = statementOf(script, tasks, true);
  const reading = script.metadata.reading();
  if (input && script.readsInput) script.prelude.unshift(input);
  const place = script.postlude.length > 0 && script.local("i");
  const counting = place && assign(place.name, arithmetic`${place} + 1`);
  const work = list(script.prepared(), actions);
  const passes = and(...guards);
  // A loop's status is its last command's, so there `&&` will do only if that is not the script's.
  const isChained =
    work.kind !== "list" &&
    work.kind !== "or" &&
    (walk.context.isPlain || (script.isLoop && script.reportsStatus(passes)));
  const isBrief = script.isLoop && not(passes).kind === "command" && work.kind !== "list";
  const guarded = isBrief
    ? or(not(passes), work)
    : list(guards.length > 0 && or(passes, script.leave), work);
  const body = isChained ? and(passes, work) : guarded;
  return script.words(list(counting, reading, beforeGuards, body));
}

/** Prints all the paths and then deletes them all, which saves a process for each. */
function announcedDeletion(walk: Walk, tasks: readonly Task[]): readonly Word[] | undefined {
  const [print, deletion, ...others] = tasks;
  if (print?.kind !== "print" || print.to || deletion?.kind !== "delete" || others.length > 0)
    return undefined;
  const [printing, deleting] = [print, deletion].map((step) => spellAction(walk, step).batch?.());
  // Unlike stat, printf cannot fail for one path alone.
  if (printing?.[0] !== "printf" || !deleting) return undefined;
  const both = and(command(...printing, ARGUMENTS), command(...deleting, ARGUMENTS));
  return new EntryScript(walk, true).shellCommand(both);
}

/** With no loop: each test lists the paths that pass it, and xargs hands them to the step. */
function withoutLoop(walk: Walk, filter: Operand, step: Action): readonly Word[] | undefined {
  const terminator = pathTerminator([step]);
  const printing = terminator && listerOf(filter, terminator);
  if (printing) return listingAll(walk, printing);
  const [first, ...others] = conjuncts(filter).map((test) => listerOf(test, "\0"));
  // Only the first one's failure is reported, and xargs would keep a command from its input.
  const canFail = conjuncts(filter)
    .slice(1)
    .some((test) => holds(test, "answerable"));
  if (!first || !others.every((lister) => lister !== undefined) || canFail || step.kind === "run")
    return undefined;
  const { batch: many, each } = spellAction(walk, step);
  const [words, single] = [many?.(), each?.()];
  const last = words ? command(...words) : single && { ...single, words: ["-n1", ...single.words] };
  return last && last.words[0] !== "sh" ? piped(walk, [first, ...others], last) : undefined;
}

/** A command that takes many paths, and does the tasks to those that pass `filter`. */
export function commandFor(
  walk: Walk,
  filter: Operand,
  tasks: readonly Task[],
  options?: ScriptOptions,
): readonly Word[] {
  const [only, ...others] = tasks;
  const step = only?.kind === "when" || others.length > 0 ? undefined : only;
  const own =
    filter === TRUE
      ? ((step && spellAction(walk, step).batch?.()) ?? announcedDeletion(walk, tasks))
      : step && withoutLoop(walk, filter, step);
  return own ?? scriptFor(walk, filter, tasks, options);
}
