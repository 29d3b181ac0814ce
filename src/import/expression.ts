import { and, constant, junction, not, type Expression } from "../../grammar/ir/index.ts";
import { effect, holdsBraces, printPath } from "../reader/meaning/actions.ts";
import { refuseUnknown } from "../reader/meaning/failures.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import type { Reader } from "../reader/meaning/reader.ts";
import { replacesImplicitPrint } from "../reader/syntax/primaries.ts";
import type { FindNode, Primary } from "../reader/syntax/types.ts";
import { alwaysTrue, idiomFor, type Place } from "./idioms.ts";
import { existence, transfer } from "./jobs.ts";
import { plainerPattern } from "./patterns.ts";
import type { Start } from "./starts.ts";
import { absorbListed, absorbXargs, type Absorbed } from "./xargs.ts";

/**
 * The whole command as one expression with its effects inside, the implicit print and xargs too.
 * `limits` is what the depth limits say of every entry.
 */
export function readExpression(
  reader: Reader,
  starts: readonly Start[],
  limits: Expression,
): Absorbed {
  const { find } = reader;
  const { primaries } = find;
  const actions = primaries.filter(replacesImplicitPrint);
  const feedsPipe =
    actions.length <= 1 && find.redirections.every(({ descriptor }) => descriptor !== 1);
  let stages = 0;

  /** With no primary, the place of the implicit print. */
  function placeOf(guard: Expression, primary: Primary | undefined): Place {
    const chain = find.expression?.kind === "and" ? find.expression.operands : [];
    const isBeside = (prune: Primary): boolean =>
      chain.includes(prune) && (!primary || chain.includes(primary));
    const prunesNothingElse = primaries.every(
      (other, at) =>
        other.name !== "-prune" ||
        (isBeside(other) && primaries.slice(at).every(({ role }) => role === "action")),
    );
    return { guard, prunesNothingElse, starts, reader };
  }

  function print(terminator: "\n" | "\0", guard: Expression, primary?: Primary): Expression {
    const absorbed = feedsPipe && absorbXargs(find.pipeline, terminator, placeOf(guard, primary));
    if (!absorbed) return effect(printPath(terminator, primary?.span ?? find.span));
    stages = absorbed.stages;
    return alwaysTrue(absorbed.expression);
  }

  function execIdiom(primary: Primary, guard: Expression): Expression | undefined {
    if (!primary.exec || primary.name.startsWith("-ok")) return undefined;
    const { command, batched } = primary.exec;
    const whole = { ...placeOf(guard, primary), call: command, span: primary.span };
    const isLast = primary === primaries.at(-1);
    const fromParent = primary.name === "-execdir";
    const test = batched ? undefined : existence(whole, fromParent);
    if (test || fromParent) return test;
    const job = isLast && transfer(whole, "{}");
    if (job) return job;
    const words = command.words.slice(0, -1);
    // A batch runs later than an idiom would, which a later primary could notice.
    const isNoticed = batched && !isLast;
    if (isNoticed || command.words.at(-1)?.value !== "{}" || words.some(holdsBraces))
      return undefined;
    const use = { ...whole, call: { ...command, words } };
    const listed = feedsPipe && isLast ? absorbListed(use, find.pipeline) : undefined;
    stages = listed?.stages ?? stages;
    const idiom = listed?.expression ?? idiomFor(use);
    return idiom && batched ? alwaysTrue(idiom) : idiom;
  }

  function read(node: FindNode, guard: Expression): Expression {
    switch (node.kind) {
      case "opaque":
        return refuseUnknown("may hold any part of find's expression", node.word);
      case "group":
        return read(node.body, guard);
      case "not":
        return not(read(node.operand, guard), node.span);
      case "comma": {
        const operands = node.operands.map((operand) => read(operand, guard));
        return and(...operands.slice(0, -1).map(alwaysTrue), ...operands.slice(-1));
      }
      case "and":
      case "or": {
        const known = [guard];
        const operands = node.operands.map((operand) => {
          const isTest = operand.kind === "primary" && operand.role !== "action";
          const expression = read(operand, isTest ? guard : junction("and", known));
          known.push(node.kind === "and" ? expression : not(expression));
          return expression;
        });
        return junction(node.kind, operands);
      }
      case "primary":
        if (/^-print0?$/.test(node.name))
          return print(node.name === "-print" ? "\n" : "\0", guard, node);
        return execIdiom(node, guard) ?? plainerPattern(readLeniently(node, reader), starts);
    }
  }

  const written = find.expression ? read(find.expression, limits) : constant(true);
  const expression = actions.length > 0 ? written : and(written, print("\n", and(limits, written)));
  return { expression, stages };
}
