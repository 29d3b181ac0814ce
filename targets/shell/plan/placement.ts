import type { Action } from "../../../grammar/ir/index.ts";
import { spellAction } from "../actions/index.ts";
import { batchOf } from "../emit/batches.ts";
import { scriptFor } from "../emit/scripted.ts";
import {
  action,
  all,
  any,
  conjuncts,
  execWords,
  holds,
  listerOf,
  negate,
  type Operand,
  PRUNE,
  REPORT_FAILURE,
  TRUE,
} from "../find/operands.ts";
import { hasSharedStart, type Walk } from "../find/walk.ts";
import { ask, attempt } from "../helpers/commands.ts";
import { execScript, withoutShell } from "../helpers/conditions.ts";
import { PLACEHOLDER } from "../sh/words.ts";
import { deciding, type Decision, doing, NO_ACTION } from "./decisions.ts";
import { canDefer, refuseStaleTests } from "./deferral.ts";
import { changesFiles, isPrune, isStop, isWriter, runsCommands, runsLater } from "./effects.ts";
import { prunesFirst, pruneTest, withoutPrunes } from "./prunes.ts";
import {
  everyTask,
  hoist,
  mayDecline,
  needsMetadata,
  pathTerminator,
  runsNow,
  someTask,
  type Task,
} from "./tasks.ts";

/** Steps as an operand that is true when they went well. */
interface Chain {
  readonly operand: Operand;
  /** `reported`: it can be false, and then find knows of the failure. `silent`: find has to be told. */
  readonly failure: "never" | "reported" | "silent";
}

const worst = (chains: readonly Chain[]): Chain["failure"] =>
  (["silent", "reported"] as const).find((failure) =>
    chains.some((chain) => chain.failure === failure),
  ) ?? "never";

/** True if every test that the operand comes to can be answered. `known` are those already asked about. */
function answerability(node: Operand, known = new Set<string>()): Operand {
  if (node.kind === "constant") return TRUE;
  if (node.kind === "not") return answerability(node.operand, known);
  if (node.kind === "primary") {
    const key = JSON.stringify(node.answerable);
    if (!node.answerable || known.has(key)) return TRUE;
    known.add(key);
    return node.answerable;
  }
  const guarded = (operands: readonly Operand[], asked: Set<string>) =>
    operands.map((operand) => ({ operand, own: answerability(operand, asked) }));
  // Only the first operand is sure to be reached, so what the others ask stays among them.
  const first = guarded(node.operands.slice(0, 1), known);
  const others = guarded(node.operands.slice(1), new Set(known));
  return [...first, ...others].reduceRight((rest: Operand, { operand, own }) => {
    // A command must not run twice.
    if (rest === TRUE || holds(operand, "acts")) return all([own, rest]);
    return all([own, any([node.kind === "or" ? operand : negate(operand), rest])]);
  }, TRUE);
}

/** Decides which of a search's conditions and steps are find's own, and which go to other programs. */
export class Placement {
  private readonly walk: Walk;
  private readonly where: Operand;
  private readonly tasks: readonly Task[];
  private readonly everything: readonly Task[];

  constructor(walk: Walk, where: Operand, tasks: readonly Task[]) {
    this.walk = walk;
    ({ where: this.where, tasks: this.tasks } = hoist(where, tasks));
    this.everything = everyTask(this.tasks);
  }

  decision(): Decision {
    const { walk, everything } = this;
    const { context } = walk;
    const tests = conjuncts(this.where);
    const lastEffect = tests.findLastIndex((test) => holds(test, "acts"));
    const steers = everything.some(
      (task) => isPrune(task) || (isStop(task) && context.has("-quit")),
    );
    const isScripted = context.chose("scripted") || (!steers && this.prefersScript());
    const terminator = pathTerminator(this.tasks);
    // Only find's own -delete is safe from a directory that is swapped for a link.
    const keepsDelete =
      (hasSharedStart(walk) || runsCommands(walk.search)) &&
      everything.some((task) => task.kind === "delete" && this.native(task));
    const isLate = (test: Operand, at: number): boolean => {
      if (everything.some(isPrune) || (steers && !isScripted)) return false;
      // Once it has stopped, no command may run, not even as a test.
      if (
        everything.some(isStop) &&
        tests.slice(0, at + 1).some((earlier) => holds(earlier, "acts"))
      )
        return true;
      if (at <= lastEffect || keepsDelete) return false;
      // One process that lists the paths is better than one for each, in plain output too.
      const lists = at === tests.length - 1 && terminator && listerOf(test, terminator);
      return holds(test, "emulated") || Boolean(lists);
    };
    const late = all(tests.filter(isLate));
    const steps = isScripted || late !== TRUE ? this.scripted(late) : this.decide(this.tasks);
    const early = tests.filter((test, at) => !isLate(test, at));
    const firstReader = early.findIndex((test) => holds(test, "answerable"));
    if (firstReader < 0) return deciding(all(early), steps);
    const reading = all(early.slice(firstReader));
    const decision = deciding(reading, steps);
    // A failure that counts as a no only keeps an entry from the steps, which plain output allows.
    const isHarmless =
      context.isPlain &&
      conjuncts(reading).every((test) => test.kind === "primary" || !holds(test, "answerable"));
    return deciding(
      all(early.slice(0, firstReader)),
      isHarmless ? decision : this.guarded(reading, decision),
    );
  }

  private prefersScript(): boolean {
    const { everything } = this;
    const firstChange = everything.findIndex((task) => changesFiles(task) || runsNow(task));
    return (
      everything.some(
        (task) => isStop(task) || (task.kind === "when" && holds(task.test, "answerable")),
      ) ||
      (firstChange >= 0 && everything.slice(firstChange + 1).some(needsMetadata))
    );
  }

  private failure(): Decision {
    const { context, search } = this.walk;
    if (context.isPlain) return NO_ACTION;
    context.require(
      "posix",
      "an action that can fail",
      "its find does not report a failed command; a `run` can have `ignoring failure`",
      search.span,
    );
    context.note(
      search.span,
      "-exec … ; hides a failure, so each one is handed to `false`, whose batch makes find exit non-zero",
    );
    return doing(REPORT_FAILURE);
  }

  /** To find, a test that failed would be one that said no. */
  guarded(test: Operand, decision: Decision): Decision {
    const condition = answerability(test);
    return condition === TRUE ? decision : deciding(negate(condition), this.failure(), decision);
  }

  /** In plain output, a step that starts a process anyway is given one entry, which needs no loop. */
  private goesOneByOne(tasks: readonly Task[]): boolean {
    const isSingle = (task: Task): boolean => runsNow(task) || task.kind === "replace";
    return this.walk.context.isPlain && someTask(tasks, isSingle) && !someTask(tasks, runsLater);
  }

  private scripted(filter: Operand): Decision {
    const { walk } = this;
    refuseStaleTests(walk.search, filter !== TRUE);
    const tasks = withoutPrunes(this.tasks);
    const prune = pruneTest(walk, this.tasks);
    const pruning = prune === TRUE ? PRUNE : any([all([prune, PRUNE]), TRUE]);
    if (tasks.length === 0 && !holds(filter, "acts")) return doing(pruning);
    if (this.canDefer(tasks, []) && !this.goesOneByOne(tasks))
      return doing(pruning, doing(batchOf(walk, filter, tasks)));
    if (holds(filter, "emulated") || !someTask(tasks, runsNow))
      walk.context.warnOfCost("a step that cannot wait for a batch", walk.search.span);
    const script = action(
      ...execWords([...scriptFor(walk, filter, tasks, { isSingle: true }), PLACEHOLDER]),
    );
    return doing(pruning, deciding(script, NO_ACTION, this.failure()));
  }

  private canDefer(tasks: readonly Task[], others: readonly Task[]): boolean {
    return !holds(this.where, "acts") && canDefer(this.walk, tasks, others);
  }

  private native(step: Action): Operand | undefined {
    // Each find would empty the file again.
    if (isWriter(step) && step.to && this.walk.context.chose("findPerStart")) return undefined;
    // find's own writing to a file would not mix with a script's.
    const isShared =
      isWriter(step) &&
      step.to &&
      this.everything.some(
        (task) => isWriter(task) && task.to && !spellAction(this.walk, task).native?.(),
      );
    return isShared ? undefined : spellAction(this.walk, step).native?.();
  }

  /** Where a batch can take over the rest of the tasks: at the first that find cannot do, or earlier. */
  private batchStart(tasks: readonly Task[]): number | undefined {
    const last = tasks.at(-1);
    if (last && runsLater(last)) return tasks.length - 1;
    const first = tasks.findIndex((task) => task.kind === "when" || !this.native(task));
    const step = tasks[first];
    if (
      !step ||
      step.kind === "when" ||
      this.goesOneByOne([step]) ||
      (step.kind === "run" && spellAction(this.walk, step).direct?.())
    )
      return undefined;
    for (let at = first; at >= 0; at--) {
      const rest = everyTask(tasks.slice(at));
      if (rest.some((task) => isPrune(task) || isStop(task) || task.kind === "when"))
        return undefined;
      if (
        this.canDefer(
          tasks.slice(at),
          this.everything.filter((task) => !rest.includes(task)),
        )
      )
        return at;
    }
    return undefined;
  }

  private decide(written: readonly Task[]): Decision {
    const { walk } = this;
    const needsHelp = written.some((task) => isWriter(task) && !this.native(task));
    const tasks = needsHelp ? prunesFirst(written) : written;
    const batchAt = this.batchStart(tasks);
    const branchAt = tasks.findIndex(
      (task, at) => mayDecline(task) || (task.kind === "when" && at === tasks.length - 1),
    );
    const end = Math.min(batchAt ?? tasks.length, branchAt < 0 ? tasks.length : branchAt);
    const chains = tasks.slice(0, end).map((task) => this.chain(task));
    const operand = all(chains.map((chain) => chain.operand));
    const rest =
      end === batchAt
        ? doing(batchOf(walk, TRUE, tasks.slice(end)))
        : this.branch(tasks.slice(end));
    const failure = worst(chains);
    if (failure === "never") return doing(operand, rest);
    const certain = chains.findIndex((chain) => chain.failure !== "never");
    const [sure, unsure] = [chains.slice(0, certain), chains.slice(certain)].map((part) =>
      all(part.map((chain) => chain.operand)),
    );
    return doing(
      sure ?? TRUE,
      deciding(unsure ?? TRUE, rest, failure === "silent" ? this.failure() : NO_ACTION),
    );
  }

  private branch([first, ...rest]: readonly Task[]): Decision {
    const { walk } = this;
    if (first?.kind === "when")
      return this.guarded(
        first.test,
        deciding(first.test, this.decide(first.then), this.decide(first.otherwise)),
      );
    if (first?.kind !== "run") return NO_ACTION;
    const run = deciding(
      attempt(walk, first),
      this.decide(rest),
      first.ignoreFailure ? NO_ACTION : this.failure(),
    );
    return first.confirm ? deciding(ask(walk, first), run) : run;
  }

  private chain(task: Task): Chain {
    const { walk } = this;
    const needingScript = (): Chain => {
      walk.context.needOneOf(["scripted"], walk.search.span);
      return { operand: TRUE, failure: "never" };
    };
    if (task.kind === "when") {
      const [then, otherwise] = [task.then, task.otherwise].map((tasks) =>
        tasks.map((inner) => this.chain(inner)),
      );
      const [yes, no] = [then ?? [], otherwise ?? []].map((chains) =>
        all(chains.map((chain) => chain.operand)),
      );
      const failure = worst([...(then ?? []), ...(otherwise ?? [])]);
      if (holds(task.test, "answerable")) return needingScript();
      if (worst(otherwise ?? []) === "never")
        return { operand: any([all([negate(task.test), no ?? TRUE]), yes ?? TRUE]), failure };
      if (worst(then ?? []) === "never")
        return { operand: any([all([task.test, yes ?? TRUE]), no ?? TRUE]), failure };
      return needingScript();
    }
    if (mayDecline(task) || runsLater(task)) return needingScript();
    const native = this.native(task);
    if (native) return { operand: native, failure: task.kind === "delete" ? "reported" : "never" };
    if (isStop(task)) return needingScript();
    if (task.kind !== "run")
      walk.context.warnOfCost("a step that cannot wait for a batch", task.span);
    const { direct, each, shell } = spellAction(walk, task);
    const single = each?.();
    const words = direct?.() ?? (single && withoutShell(single)?.concat([PLACEHOLDER]));
    walk.context.requirePosix("this action", task.span);
    const operand = action(...(words ? execWords(words) : execScript(walk, shell)));
    return {
      operand: { ...operand, isUsers: task.kind === "run" && words !== undefined },
      failure: "silent",
    };
  }
}
