import type { Action } from "../../../grammar/ir/index.ts";
import { ask, attempt } from "../actions/commands.ts";
import { spellAction } from "../actions/index.ts";
import { execScript } from "../script/conditions.ts";
import {
  action,
  ALARM,
  all,
  any,
  conjuncts,
  execWords,
  holds,
  negate,
  type Operand,
  primary,
  PRUNE,
  TRUE,
} from "../syntax/operands.ts";
import { PLACEHOLDER } from "../syntax/words.ts";
import { typeTest } from "../tests/types.ts";
import { Reconsider } from "../unit.ts";
import type { Walk } from "../walk.ts";
import { batchOf } from "./batches.ts";
import { type Decision, deciding, doing, NOTHING } from "./decisions.ts";
import { canDefer, refuseStaleTests } from "./deferral.ts";
import {
  changesFiles,
  everyMove,
  hoist,
  isPrune,
  isStop,
  isWriter,
  mayDecline,
  type Move,
  needsMetadata,
  runsLater,
  runsNow,
  someMove,
} from "./moves.ts";
import { prunesFirst, pruneTest, withoutPrunes } from "./prunes.ts";
import { scriptFor } from "./scripted.ts";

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

/** Decides which of a search's conditions and steps are find's own, and which go to other programs. */
export class Planner {
  private readonly walk: Walk;
  private readonly where: Operand;
  private readonly moves: readonly Move[];
  private readonly everything: readonly Move[];

  constructor(walk: Walk, where: Operand, moves: readonly Move[]) {
    this.walk = walk;
    ({ where: this.where, moves: this.moves } = hoist(where, moves));
    this.everything = everyMove(this.moves);
  }

  plan(): Decision {
    const { walk, everything } = this;
    const { unit } = walk;
    const tests = conjuncts(this.where);
    const lastEffect = tests.findLastIndex((test) => holds(test, "acts"));
    const steers = everything.some((move) => isPrune(move) || (isStop(move) && unit.has("-quit")));
    const isScripted = unit.choices.scripted || (!steers && this.prefersScript());
    const isLate = (test: Operand, at: number): boolean => {
      if (everything.some(isPrune) || (steers && !isScripted)) return false;
      // Once it has stopped, no command may run, not even as a test.
      if (
        everything.some(isStop) &&
        tests.slice(0, at + 1).some((earlier) => holds(earlier, "acts"))
      )
        return true;
      return at > lastEffect && holds(test, "emulated");
    };
    const late = all(tests.filter(isLate));
    const steps = isScripted || late !== TRUE ? this.scripted(late) : this.decide(this.moves);
    const early = tests.filter((test, at) => !isLate(test, at));
    const firstReader = early.findIndex((test) => holds(test, "readsFile"));
    if (firstReader < 0) return deciding(all(early), steps);
    const reading = all(early.slice(firstReader));
    return deciding(
      all(early.slice(0, firstReader)),
      this.guarded(reading, deciding(reading, steps)),
    );
  }

  private prefersScript(): boolean {
    const { everything } = this;
    const firstChange = everything.findIndex((move) => changesFiles(move) || runsNow(move));
    return (
      everything.some(
        (move) => isStop(move) || (move.kind === "when" && holds(move.test, "readsFile")),
      ) ||
      (firstChange >= 0 && everything.slice(firstChange + 1).some(needsMetadata))
    );
  }

  private failure(): Decision {
    const { unit, search } = this.walk;
    unit.require(
      "posix",
      "an action that can fail",
      "its find does not report a failed command; a `run` can have `ignoring failure`",
      search.span,
    );
    unit.note(
      search.span,
      "-exec … ; hides a failure, so each one is handed to `false`, whose batch makes find exit non-zero",
    );
    return doing(ALARM);
  }

  /** To find, a file that grep cannot read would be one without the text. */
  guarded(test: Operand, decision: Decision): Decision {
    if (!holds(test, "readsFile")) return decision;
    const { walk } = this;
    const opens = primary(...execWords(["sh", "-c", 'true <"$1"', "sh", PLACEHOLDER]));
    const isSafe = any([
      negate(typeTest(walk, ["file"])),
      ...(walk.unit.has("-readable") ? [primary("-readable")] : []),
      opens,
    ]);
    return deciding(negate(isSafe), this.failure(), decision);
  }

  private scripted(filter: Operand): Decision {
    const { walk } = this;
    refuseStaleTests(walk.search, filter !== TRUE);
    const moves = withoutPrunes(this.moves);
    const prune = pruneTest(walk, this.moves);
    const pruning = prune === TRUE ? PRUNE : any([all([prune, PRUNE]), TRUE]);
    if (moves.length === 0 && !holds(filter, "acts")) return doing(pruning);
    if (this.canDefer(moves, [])) return doing(pruning, doing(batchOf(walk, filter, moves)));
    if (holds(filter, "emulated") || !someMove(moves, runsNow))
      walk.unit.warnOfCost("a step that cannot wait for a batch", walk.search.span);
    const script = action(
      ...execWords([...scriptFor(walk, filter, moves, { isSingle: true }), PLACEHOLDER]),
    );
    return doing(pruning, deciding(script, NOTHING, this.failure()));
  }

  private canDefer(moves: readonly Move[], others: readonly Move[]): boolean {
    return !holds(this.where, "acts") && canDefer(this.walk, moves, others);
  }

  private native(step: Action): Operand | undefined {
    // Each find would empty the file again.
    if (isWriter(step) && step.to && this.walk.unit.choices.findPerStart) return undefined;
    // find's own writing to a file would not mix with a script's.
    const isShared =
      isWriter(step) &&
      step.to &&
      this.everything.some(
        (move) => isWriter(move) && move.to && !spellAction(this.walk, move).native?.(),
      );
    return isShared ? undefined : spellAction(this.walk, step).native?.();
  }

  /** Where a batch can take over the rest of the moves: at the first that find cannot do, or earlier. */
  private batchStart(moves: readonly Move[]): number | undefined {
    const last = moves.at(-1);
    if (last && runsLater(last)) return moves.length - 1;
    const first = moves.findIndex((move) => move.kind === "when" || !this.native(move));
    const step = moves[first];
    if (
      !step ||
      step.kind === "when" ||
      (step.kind === "run" && spellAction(this.walk, step).direct?.())
    )
      return undefined;
    for (let at = first; at >= 0; at--) {
      const rest = everyMove(moves.slice(at));
      if (rest.some((move) => isPrune(move) || isStop(move) || move.kind === "when"))
        return undefined;
      if (
        this.canDefer(
          moves.slice(at),
          this.everything.filter((move) => !rest.includes(move)),
        )
      )
        return at;
    }
    return undefined;
  }

  private decide(written: readonly Move[]): Decision {
    const { walk } = this;
    const needsHelp = written.some((move) => isWriter(move) && !this.native(move));
    const moves = needsHelp ? prunesFirst(written) : written;
    const batchAt = this.batchStart(moves);
    const branchAt = moves.findIndex(
      (move, at) => mayDecline(move) || (move.kind === "when" && at === moves.length - 1),
    );
    const end = Math.min(batchAt ?? moves.length, branchAt < 0 ? moves.length : branchAt);
    const chains = moves.slice(0, end).map((move) => this.chain(move));
    const operand = all(chains.map((chain) => chain.operand));
    const rest =
      end === batchAt
        ? doing(batchOf(walk, TRUE, moves.slice(end)))
        : this.branch(moves.slice(end));
    const failure = worst(chains);
    if (failure === "never") return doing(operand, rest);
    const certain = chains.findIndex((chain) => chain.failure !== "never");
    const [sure, unsure] = [chains.slice(0, certain), chains.slice(certain)].map((part) =>
      all(part.map((chain) => chain.operand)),
    );
    return doing(
      sure ?? TRUE,
      deciding(unsure ?? TRUE, rest, failure === "silent" ? this.failure() : NOTHING),
    );
  }

  private branch([first, ...rest]: readonly Move[]): Decision {
    const { walk } = this;
    if (first?.kind === "when")
      return this.guarded(
        first.test,
        deciding(first.test, this.decide(first.then), this.decide(first.otherwise)),
      );
    if (first?.kind !== "run") return NOTHING;
    const run = deciding(
      attempt(walk, first),
      this.decide(rest),
      first.ignoreFailure ? NOTHING : this.failure(),
    );
    return first.confirm ? deciding(ask(walk, first), run) : run;
  }

  private chain(move: Move): Chain {
    const { walk } = this;
    if (move.kind === "when") {
      const [then, otherwise] = [move.then, move.otherwise].map((moves) =>
        moves.map((inner) => this.chain(inner)),
      );
      const [yes, no] = [then ?? [], otherwise ?? []].map((chains) =>
        all(chains.map((chain) => chain.operand)),
      );
      const failure = worst([...(then ?? []), ...(otherwise ?? [])]);
      if (holds(move.test, "readsFile")) throw new Reconsider("scripted");
      if (worst(otherwise ?? []) === "never")
        return { operand: any([all([negate(move.test), no ?? TRUE]), yes ?? TRUE]), failure };
      if (worst(then ?? []) === "never")
        return { operand: any([all([move.test, yes ?? TRUE]), no ?? TRUE]), failure };
      throw new Reconsider("scripted");
    }
    if (mayDecline(move) || runsLater(move)) throw new Reconsider("scripted");
    const native = this.native(move);
    if (native) return { operand: native, failure: move.kind === "delete" ? "reported" : "never" };
    if (isStop(move)) throw new Reconsider("scripted");
    if (move.kind !== "run") walk.unit.warnOfCost("a step that cannot wait for a batch", move.span);
    const { direct, shell } = spellAction(walk, move);
    const command = direct?.();
    walk.unit.requirePosix("this action", move.span);
    return {
      operand: action(...(command ? execWords(command) : execScript(walk, shell))),
      failure: "silent",
    };
  }
}
