import type { IToken } from "chevrotain";
import {
  FILE_TYPES,
  constant,
  isBatched,
  literalOf,
  not,
  type Comparison,
  type Expression,
  type Moment,
  type ParameterType,
  type Principal,
  type Span,
  type Stamp,
  type Unknown,
  type UnknownAmount,
} from "../ir/index.ts";
import { readCommand } from "../literals/commands.ts";
import { readDate } from "../literals/dates.ts";
import { readMode } from "../literals/modes.ts";
import { compareScaled, roundUp, scale, wholeNumber, type Scaled } from "../literals/numbers.ts";
import { parameterOf, refuseNul } from "../literals/strings.ts";
import { fail } from "../messages.ts";
import * as t from "../syntax/tokens.ts";
import {
  findToken,
  findWord,
  hasWord,
  nodeOf,
  nodesOf,
  required,
  tokenOf,
  tokensOf,
  wordOf,
  type Syntax,
} from "../syntax/tree.ts";
import * as words from "../syntax/words.ts";
import { numeralOf, type Context } from "./context.ts";
import { lowerContains, lowerPattern } from "./patterns.ts";

const COMPARISONS: readonly Comparison[] = ["<", "<=", "=", "!=", ">=", ">"];

export function flagTest(flag: (typeof words.FLAGS)[number], span: Span): Expression {
  if (flag === "true" || flag === "false") return constant(flag === "true", span);
  if (flag === "hidden" || flag === "empty" || flag === "broken") return { kind: flag, span };
  return { kind: "access", permission: flag, span };
}

export function lowerTest(node: Syntax, context: Context): Expression {
  const { span } = node;
  const flag = findWord(node, words.FLAGS);
  if (flag) return flagTest(flag, span);
  const word = findWord(node, words.TESTS);
  const text = (): IToken => tokenOf(node, t.Quoted, t.Variable, t.Regex, t.Numeral);
  switch (word) {
    case undefined:
      return nodesOf(node, "relation").length > 0
        ? lowerTime(node, "modified", context)
        : lowerPattern(node, undefined, context);
    case "name":
    case "path":
    case "wholepath":
      return hasWord(node, "matches")
        ? { kind: "matches", subject: word, regex: context.regex(text()), span }
        : lowerPattern(node, word, context);
    case "target":
      return lowerPattern(node, word, context);
    case "type":
    case "leads":
      return { kind: word === "type" ? word : "leadsTo", types: [wordOf(node, FILE_TYPES)], span };
    case "size":
    case "depth":
    case "hardlinks":
    case "inode":
      return lowerComparison(node, word, context);
    case "same":
      return { kind: "sameAs", file: context.path(text()), span };
    case "owner":
    case "group":
      return { kind: "ownedBy", role: word, principal: lowerPrincipal(node, context), span };
    case "mode": {
      const match = hasWord(node, "any") ? "any" : hasWord(node, "has") ? "all" : "exact";
      return { kind: "mode", match, bits: wholeValue(text(), "mode", readMode, context), span };
    }
    case "exists":
      return { kind: "exists", path: context.pathTemplate(text()), span };
    case "contains":
      return lowerContains(node, context);
    case "succeeds": {
      const command = readCommand(context.string(text()), hasWord(node, "shell"), context.report);
      if (isBatched(command))
        fail("misplaced-paths", "`succeeds` asks about one entry", span, "Use `{path}`.");
      return { kind: "succeeds", command, span };
    }
    case "newer":
    case "older":
      return lowerTime(node, "modified", context);
    case "modified":
    case "accessed":
    case "changed":
    case "created":
      return lowerTime(node, word, context);
  }
}

function lowerComparison(
  node: Syntax,
  measure: "size" | (typeof words.COUNTS)[number],
  context: Context,
): Expression {
  const { image } = tokenOf(node, t.Operator);
  const operator = required(COMPARISONS.find((sign) => sign === image));
  const test = { kind: "compare", measure, operator, span: node.span } as const;
  const unit = words.SIZE_UNITS[findWord(node, words.keysOf(words.SIZE_UNITS)) ?? "B"];
  const amount = lowerQuantity(node, unit, context);
  if ("value" in amount) return { ...test, amount };
  if (measure !== "size" && !amount.isExact)
    fail("bad-number", `\`${measure}\` takes a whole number`, nodeOf(node, "quantity").span);
  return compareScaled(test, amount);
}

/** A number of units, or a parameter with what is added to it. */
function lowerQuantity(parent: Syntax, unit: number, context: Context): Scaled | UnknownAmount {
  const node = nodeOf(parent, "quantity");
  const [numeral, variable] = [findToken(node, t.Numeral), findToken(node, t.Variable)];
  const written = numeral && scale(numeralOf(numeral), unit, t.spanOf(numeral));
  if (!variable) return required(written);
  if (written && !written.isExact) {
    const message = "What is added to a parameter must come to whole bytes, seconds or levels";
    fail("bad-number", message, node.span);
  }
  const added = written?.whole ?? 0;
  const offset = findToken(node, t.Sign)?.image === "-" ? 0 - added : added;
  return { value: parameterOf(context.mention(variable), "number"), scale: unit, offset };
}

function lowerTime(node: Syntax, stamp: Stamp, context: Context): Expression {
  const { span } = node;
  const [compared] = nodesOf(node, "relation");
  if (compared) {
    const relation = wordOf(compared, ["newer", "older"]);
    const file = context.path(tokenOf(compared, t.Quoted, t.Variable));
    return { kind: "relativeAge", stamp, relation, file, span };
  }
  const age = nodeOf(node, "age");
  const [date] = nodesOf(age, "date");
  if (date) {
    const since: Expression = { kind: "since", stamp, moment: lowerDate(date, context), span };
    return hasWord(age, "before") ? not(since) : since;
  }
  const unit = words.TIME_UNITS[wordOf(age, words.keysOf(words.TIME_UNITS))];
  const amount = lowerQuantity(age, unit, context);
  const seconds = "value" in amount ? amount : roundUp(amount);
  const within: Expression = { kind: "within", stamp, seconds, span };
  return hasWord(age, "more") ? not(within) : within;
}

function lowerDate(node: Syntax, context: Context): Moment {
  const token = findToken(node, t.Quoted, t.Variable);
  if (token) return wholeValue(token, "date", readDate, context);
  return readDate(tokensOf(node).map(numeralOf).join(" "), node.span);
}

/** A value that is either all literal, or one parameter. */
function wholeValue<Value>(
  token: IToken,
  type: ParameterType,
  read: (text: string, span: Span) => Value,
  context: Context,
): Value | Unknown {
  const parts = context.text(token, type);
  const [literal, [first]] = [literalOf(parts), parts];
  if (literal !== undefined) return read(literal, t.spanOf(token));
  if (typeof first === "object" && parts.length === 1) return first;
  return fail("bad-parameter", `A parameter must be the whole ${type}`, t.spanOf(token));
}

function lowerPrincipal(node: Syntax, context: Context): Principal {
  const token = findToken(node, t.Quoted, t.Variable, t.Numeral);
  if (!token) return { kind: "unlisted" };
  const span = t.spanOf(token);
  if (token.tokenType === t.Numeral) return { kind: "id", id: wholeNumber(numeralOf(token), span) };
  const name = context.text(token, "owner");
  refuseNul(name, "A name", span);
  if (name.length === 0) fail("empty-name", "The name is empty", span);
  const literal = literalOf(name) ?? "";
  return /^\d+$/.test(literal)
    ? { kind: "id", id: wholeNumber(literal, span) }
    : { kind: "name", name };
}
