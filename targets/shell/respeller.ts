import type { Diagnostic } from "../../grammar/diagnostics.ts";
import type { Action, Expression, Search } from "../../grammar/ir/index.ts";
import type { Dialect } from "../dialects/index.ts";
import { ask, attempt } from "./actions/commands.ts";
import { spellAction } from "./actions/index.ts";
import { expressionOptions, leadingOptions } from "./find-options.ts";
import { explainingRefusal } from "./refusals.ts";
import { execScript } from "./script/conditions.ts";
import { startOf } from "./starts.ts";
import { runsLater } from "./steps/moves.ts";
import { commandFor } from "./steps/scripted.ts";
import {
  action,
  all,
  batch,
  execWords,
  type Operand,
  operandWords,
  TRUE,
} from "./syntax/operands.ts";
import { quote, quoteAll, textOf } from "./syntax/words.ts";
import { lowerCondition } from "./tests/index.ts";
import { Refusal, Unit } from "./unit.ts";
import { pathWord } from "./values.ts";
import { type Walk, walkOf } from "./walk.ts";

export interface Respelled {
  /** Operands that can stand where one primary stood. After a `!`, ask for `grouped`. */
  readonly text: string;
  /** They hold an `-exec` or another action, so find no longer prints by itself. */
  readonly hasAction: boolean;
  /** They hold an `-exec … +`, which some finds lose inside parentheses, after `!` or at `-quit`. */
  readonly hasBatch: boolean;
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
  if (step.kind === "stop" || step.kind === "replace" || step.kind === "printLines") {
    throw new Refusal("this action", "it would need a script around the command", step.span);
  }
  if ("to" in step && step.to) appended.add(quote(pathWord(walk.unit, step.to)));
  if (runsLater(step) || (canBatch && step.kind !== "run"))
    return batch(commandFor(walk, TRUE, [step]));
  if (step.kind === "run") return all([step.confirm ? ask(walk, step) : TRUE, attempt(walk, step)]);
  const command = direct?.();
  return action(...(command ? execWords(command) : execScript(walk, shell)));
}

/** `search` gives the start paths, how links are followed, and in `types` and `depth` what can reach the operands. */
export function respeller(search: Search, target: Dialect): Respeller {
  const appended = new Set<string>();
  const walks = new Map<Dialect, Walk>();
  const walkFor = (dialect: Dialect): Walk => {
    const unit = new Unit(dialect, {}, true);
    const depths = {
      min: typeof search.depth.min === "number" ? search.depth.min : 0,
      max: Infinity,
    };
    const walk = walks.get(dialect) ?? {
      ...walkOf(
        unit,
        search,
        search.starts.map((value) => startOf(unit, value)),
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
        const words = operandWords(operand, dialect.has("-true"), position.grouped ? "not" : "and");
        if (walk.unit.setup.length > 0)
          throw new Refusal("this", "it would need a script around the command", expression.span);
        const texts = words.map(textOf);
        return {
          text: quoteAll(words),
          hasAction: texts.some((text) => /^-(exec|f?print[0f]?|f?ls|delete)$/.test(text ?? "")),
          hasBatch: texts.includes("+"),
        };
      }),
    leadingOptions: () => leadingOptions(own()),
    expressionOptions: () => expressionOptions(own()),
    appendedFiles: () => [...appended],
    warnings: () => [...own().unit.warnings.values()],
  };
}
