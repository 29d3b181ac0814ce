import type { Diagnostic } from "../../grammar/diagnostics.ts";
import type { Action, Expression, Search } from "../../grammar/ir/index.ts";
import type { Dialect } from "../dialects/index.ts";
import { spellAction } from "./actions/index.ts";
import { Context, Refusal } from "./context.ts";
import { commandFor } from "./emit/scripted.ts";
import {
  action,
  all,
  batch,
  execWords,
  type Operand,
  operandWords,
  TRUE,
} from "./find/operands.ts";
import { expressionOptions, leadingOptions } from "./find/options.ts";
import { startOf } from "./find/starts.ts";
import { type Walk, walkOf } from "./find/walk.ts";
import { ask, attempt } from "./helpers/commands.ts";
import { execScript } from "./helpers/conditions.ts";
import { changesFiles, runsLater } from "./plan/effects.ts";
import { lowerCondition } from "./predicates/index.ts";
import { explainingRefusal } from "./refusals.ts";
import { passValues } from "./sh/passes.ts";
import { printWords } from "./sh/print.ts";
import { pathWord } from "./values.ts";

export interface Respelled {
  /** Operands that can stand where one primary stood. After a `!`, ask for `grouped`. */
  readonly text: string;
}

export interface Position {
  /** An action here may wait for a batch: nothing depends on its result, and nothing else prints. */
  readonly canBatch?: boolean;
  /** Several operands come in parentheses. */
  readonly grouped?: boolean;
}

/** Spells parts of an existing find command for other systems, with nothing to run before it. */
export interface Respeller {
  /** Throws a FindcError with exit code 3 if there is no exact spelling. */
  spell(expression: Expression, position?: Position): Respelled;
  /** What the operands so far need before the start paths: `-E`. */
  leadingOptions(): string[];
  /** What they need between the start paths and the first test: `-regextype posix-extended`. */
  expressionOptions(): string[];
  /** Files that they append to, as shell words, which find's own `-fprint` would have emptied first. */
  appendedFiles(): string[];
  warnings(): Diagnostic[];
}

function actionOperand(
  walk: Walk,
  step: Action,
  { canBatch }: Position,
  appended: Set<string>,
): Operand {
  const { native, direct, shell } = spellAction(walk, step);
  const own = native?.();
  if (own) return own;
  if (
    step.kind === "stop" ||
    step.kind === "printLines" ||
    (changesFiles(step) && step.kind !== "delete")
  ) {
    throw new Refusal("this action", "it would need a script around the command", step.span);
  }
  if ("to" in step && step.to) appended.add(printWords([pathWord(walk.context, step.to)]));
  if (runsLater(step) || (canBatch && step.kind !== "run"))
    return batch(commandFor(walk, TRUE, [step]));
  if (step.kind === "run") return all([step.confirm ? ask(walk, step) : TRUE, attempt(walk, step)]);
  const words = direct?.();
  return action(...(words ? execWords(words) : execScript(walk, shell)));
}

/** `search` gives the start paths, how links are followed, and in `types` and `depth` what can reach the operands. */
export function respeller(search: Search, target: Dialect): Respeller {
  const appended = new Set<string>();
  const walks = new Map<Dialect, Walk>();
  const walkFor = (dialect: Dialect): Walk => {
    const context = new Context(dialect, [], { isFragment: true });
    const depths = {
      min: typeof search.depth.min === "number" ? search.depth.min : 0,
      max: Infinity,
    };
    const walk = walks.get(dialect) ?? {
      ...walkOf(
        context,
        search,
        search.starts.map((value) => startOf(context, value)),
      ),
      types: search.types,
      depths,
    };
    walks.set(dialect, walk);
    return walk;
  };
  const own = (): Walk => explainingRefusal(target, walkFor);
  return {
    spell: (expression, position = {}) =>
      explainingRefusal(target, (dialect) => {
        const walk = walkFor(dialect);
        const operand = lowerCondition(walk, expression, (effect) =>
          actionOperand(walk, effect.action, position, appended),
        );
        const { context } = walk;
        const words = operandWords(context, operand, position.grouped ? "not" : "and");
        if (context.setup.length > 0)
          throw new Refusal("this", "it would need a script around the command", expression.span);
        return { text: printWords(passValues(words, (wanted) => context.claim(wanted))) };
      }),
    leadingOptions: () => leadingOptions(own()),
    expressionOptions: () => expressionOptions(own()),
    appendedFiles: () => [...appended],
    warnings: () => [...own().context.warnings.values()],
  };
}
