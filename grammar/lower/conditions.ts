import type { IToken } from "chevrotain";
import {
  constant,
  junction,
  not,
  someExpression,
  type Expression,
  type Span,
} from "../ir/index.ts";
import { LIMITS, nestedTooDeeply, queryTooLarge } from "../limits.ts";
import { cite, closest, fail } from "../messages.ts";
import { Name, keywordOf, spanOf } from "../syntax/tokens.ts";
import { nodeOf, nodesOf, tokenOf, tokensOf, type Syntax } from "../syntax/tree.ts";
import { usageOf } from "../syntax/vocabulary.ts";
import { FLAGS, TESTS } from "../syntax/words.ts";
import { PARTS_PER_NODE } from "../literals/braces.ts";
import { quote } from "../literals/strings.ts";
import type { Context, Weight } from "./context.ts";
import { flagTest, lowerTest } from "./tests.ts";

export function lowerCondition(node: Syntax, context: Context, depth = 0): Expression {
  const conjunctions = nodesOf(node, "conjunction");
  const alternatives = conjunctions.map((conjunction) => {
    const operands = nodesOf(conjunction, "operand").map((one) =>
      lowerOperand(one, context, depth),
    );
    const joined = join("and", operands);
    if (operands.length > 1 && conjunctions.length > 1) context.unbracketed.set(joined, node);
    return joined;
  });
  return join("or", alternatives);
}

function join(kind: "and" | "or", operands: Expression[]): Expression {
  return operands.length === 1 && operands[0] ? operands[0] : junction(kind, operands);
}

function lowerOperand(node: Syntax, context: Context, outerDepth: number): Expression {
  const negations = tokensOf(node).filter((token) => keywordOf(token) === "not").length;
  const [group] = nodesOf(node, "condition");
  // `not (…)` is one level, not two.
  const depth = outerDepth + Math.max(negations, group ? 1 : 0);
  weigh(context, { nodes: negations, depth }, node.span);
  const operand = group
    ? lowerCondition(group, context, depth)
    : (context.attempt(() => lowerLeaf(node, context, depth)) ?? constant(true, node.span));
  return negations % 2 === 1 ? not(operand, node.span) : operand;
}

function lowerLeaf(node: Syntax, context: Context, depth: number): Expression {
  const [written] = nodesOf(node, "test");
  if (!written) return resolve(tokenOf(nodeOf(node, "reference"), Name), context, depth);
  const test = lowerTest(written, context);
  let nodes = 0;
  someExpression(test, (part) => {
    if (part.kind !== "glob") nodes++;
    else for (const glob of part.globs) nodes += Math.ceil(glob.length / PARTS_PER_NODE);
    return false;
  });
  context.alternatives += nodes - 1;
  if (context.alternatives > LIMITS.nodes) throw queryTooLarge(node.span);
  weigh(context, { nodes, depth }, node.span);
  return test;
}

/** Adds to the size that the definition or query would have if its names were expanded. */
export function weigh({ weight }: Context, added: Weight, span: Span): void {
  weight.nodes += added.nodes;
  weight.depth = Math.max(weight.depth, added.depth);
  if (weight.depth > LIMITS.nesting) throw nestedTooDeeply(span);
  if (weight.nodes > LIMITS.nodes) throw queryTooLarge(span);
}

function resolve(token: IToken, context: Context, depth: number): Expression {
  const span = spanOf(token);
  const known = context.definitions.get(token.image);
  const { nodes, depth: inner } = known?.weight ?? { nodes: 1, depth: -1 };
  weigh(context, { nodes, depth: depth + inner + 1 }, span);
  if (known) return { kind: "reference", definition: known.definition, span };
  const flag = FLAGS.find((word) => word === keywordOf(token));
  return flag ? flagTest(flag, span) : unknownName(token, context);
}

const VAGUE = /^(?:big|large|huge|small|tiny|old|new|recent|stale|unused|duplicated?)$/i;

function unknownName(token: IToken, context: Context): never {
  const [span, name, word] = [spanOf(token), cite(token.image), keywordOf(token)];
  if (context.allNames.has(token.image)) {
    const hint = "A name stands for its condition only after the end of its `let`.";
    fail("unknown-name", `${name} is used before it is defined`, span, hint);
  }
  const meant = closest(token.image, [...context.definitions.keys(), ...FLAGS]);
  if (word && TESTS.some((test) => test === word))
    fail(
      "incomplete-test",
      `The test ${name} is not complete`,
      span,
      `For example: \`${usageOf(word)}\`.`,
    );
  if (word && !meant) fail("unexpected-token", `Expected a test, but found ${name}`, span);
  if (!meant && VAGUE.test(token.image)) {
    const hint = "Say how much, as in `size > 10 MB` or `modified more than 7 days ago`.";
    fail("unknown-name", `${name} is neither a test nor a \`let\` name`, span, hint);
  }
  const replacement = meant ?? quote(token.image);
  const hint = meant
    ? `Did you mean ${cite(meant)}?`
    : `For entries of that name, write ${cite(replacement)}.`;
  return fail("unknown-name", `${name} is neither a test nor a \`let\` name`, span, hint, {
    span,
    replacement,
  });
}
