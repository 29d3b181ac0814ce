import {
  type Action,
  type Command,
  isBatched,
  type NodeOf,
  type Step,
} from "../../../grammar/ir/index.ts";
import { needsEditing } from "../actions/replace.ts";
import { emulate } from "../script/conditions.ts";
import { readsMetadata } from "../script/fields.ts";
import { isAnchor } from "../starts.ts";
import { all, any, FALSE, holds, negate, type Operand, primary, TRUE } from "../syntax/operands.ts";
import { contains, grepKnowsText } from "../tests/contents.ts";
import { lowerCondition } from "../tests/index.ts";
import { typeTest } from "../tests/types.ts";
import { followedStarts, isOneOf, matchingStarts, type Walk } from "../walk.ts";

export interface Branch {
  readonly kind: "when";
  readonly test: Operand;
  readonly then: readonly Move[];
  readonly otherwise: readonly Move[];
}

/** A step whose conditions are lowered, and whose action applies to every entry that reaches it. */
export type Move = Action | Branch;

function branch(
  test: Operand,
  then: readonly Move[],
  otherwise: readonly Move[] = [],
): readonly Move[] {
  if (test.kind === "constant") return test.value ? then : otherwise;
  if (then.length === 0 && otherwise.length > 0) return branch(negate(test), otherwise);
  return then.length === 0 && !holds(test, "acts") ? [] : [{ kind: "when", test, then, otherwise }];
}

function deletion(walk: Walk, step: NodeOf<"delete">): readonly Move[] {
  const starts = matchingStarts(walk);
  const directory = typeTest(walk, ["directory"]);
  if (directory === FALSE) return [step];
  if (!step.recursive) {
    const unknown = starts.some(({ name }) => name === undefined);
    const anchors = unknown
      ? any([primary("-name", "."), primary("-name", ".."), primary("-name", "/")])
      : isOneOf(walk, starts.filter(isAnchor));
    return branch(negate(anchors), [step]);
  }
  const isPassedOver = all([starts.every(isAnchor) ? TRUE : directory, isOneOf(walk, starts)]);
  const isEntered = walk.search.childrenFirst && !walk.search.sorted;
  return branch(negate(isPassedOver), [
    ...(isEntered ? [] : [{ kind: "prune", span: step.span } as const]),
    step,
  ]);
}

function replacement(walk: Walk, step: NodeOf<"replace">): readonly Move[] {
  const test = needsEditing(walk, step);
  if (followedStarts(walk).length === 0) return branch(test, [step]);
  const link = emulate(walk, {
    construct: "`replace`",
    span: step.span,
    shell: ({ path }) => `[ -L ${path} ]`,
  });
  return branch(all([test, negate(link)]), [step]);
}

function lines(walk: Walk, step: NodeOf<"printLines">): readonly Move[] {
  const { needle, span } = step;
  if (grepKnowsText(walk.unit)) return branch(typeTest(walk, ["file"]), [step]);
  const isText = emulate(walk, {
    construct: "`print lines`",
    span,
    shell: ({ path }) => `LC_ALL=C tr -d "\\0" <${path} | cmp -s - ${path}`,
  });
  return branch(all([contains(walk, needle, span), isText]), [step]);
}

/** A batch of one is a batch too, and has only one parent. */
function oneAtATime(command: Command): Command {
  const single = (template: Extract<Command, { kind: "shell" }>["script"]): typeof template =>
    template.map((part) =>
      typeof part !== "string" && part.kind === "paths"
        ? { kind: "field", name: "path", span: part.span }
        : part,
    );
  return command.kind === "words"
    ? { ...command, words: command.words.map(single) }
    : { ...command, script: single(command.script) };
}

function running({ unit }: Walk, step: NodeOf<"run">): Move {
  if (step.parallel !== undefined && !unit.has("xargs -0")) {
    unit.warn(
      "not-parallel",
      `on ${unit.dialect.name}, xargs has no -P, so the commands run one at a time`,
      step.span,
    );
  }
  const parallel = unit.has("xargs -0") ? step.parallel : undefined;
  return { ...step, parallel, command: step.fromParent ? oneAtATime(step.command) : step.command };
}

function movesOfStep(walk: Walk, step: Step): readonly Move[] {
  switch (step.kind) {
    case "when":
      return branch(
        lowerCondition(walk, step.condition),
        movesOf(walk, step.then),
        movesOf(walk, step.otherwise),
      );
    case "delete":
      return deletion(walk, step);
    case "replace":
      return replacement(walk, step);
    case "printLines":
      return lines(walk, step);
    case "run":
      return [running(walk, step)];
    case "prune":
      return (walk.search.childrenFirst && !walk.search.sorted) || !walk.types.includes("directory")
        ? []
        : [step];
    default:
      return [step];
  }
}

export function movesOf(walk: Walk, steps: readonly Step[]): Move[] {
  const moves = steps.flatMap((step) => movesOfStep(walk, step));
  const stop = moves.findIndex(({ kind }) => kind === "stop");
  return stop < 0 ? moves : moves.slice(0, stop + 1);
}

export const everyMove = (moves: readonly Move[]): Move[] =>
  moves.flatMap((move) =>
    move.kind === "when" ? [move, ...everyMove(move.then), ...everyMove(move.otherwise)] : [move],
  );

export const someMove = (moves: readonly Move[], predicate: (move: Move) => boolean): boolean =>
  everyMove(moves).some(predicate);

export const isWriter = (move: Move | Step): move is NodeOf<"print" | "list" | "printLines"> =>
  move.kind === "print" || move.kind === "list" || move.kind === "printLines";

export const isPrune = ({ kind }: Move): boolean => kind === "prune";
export const isStop = ({ kind }: Move): boolean => kind === "stop";
export const changesFiles = ({ kind }: Move | Step): boolean =>
  kind === "delete" || kind === "replace";
export const runsLater = (move: Move): boolean =>
  (move.kind === "run" && isBatched(move.command)) || isParallelRun(move);

export const isParallelRun = (step: Move | Step): boolean =>
  step.kind === "run" && step.parallel !== undefined;

/** It runs a command of the user's there and then, which may do anything. */
export const runsNow = (move: Move): boolean =>
  (move.kind === "run" && !runsLater(move)) || (move.kind === "when" && holds(move.test, "acts"));

/** It may end the entry's steps with nothing wrong. */
export const mayDecline = (move: Move): boolean =>
  move.kind === "run" && !runsLater(move) && (move.confirm || move.ignoreFailure);

export function needsMetadata(move: Move): boolean {
  if (move.kind === "list") return true;
  const parts =
    move.kind === "print"
      ? move.template
      : move.kind !== "run"
        ? []
        : move.command.kind === "words"
          ? move.command.words.flat()
          : move.command.script;
  return parts.some(
    (part) => typeof part !== "string" && part.kind === "field" && readsMetadata(part),
  );
}

/** Moves a lone `when` with no `else` into the condition that leads to it. */
export function hoist(
  where: Operand,
  moves: readonly Move[],
): { where: Operand; moves: readonly Move[] } {
  const [only, ...others] = moves;
  if (only?.kind !== "when" || others.length > 0 || only.otherwise.length > 0)
    return { where, moves };
  return hoist(all([where, only.test]), only.then);
}
