import type { Comparison, NodeOf } from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import { any, checked, FALSE, negate, type Operand, primary, TRUE } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { emulate } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { matches, type Statement, test } from "../sh/statements.ts";
import { arithmetic, concat, PLACEHOLDER, textOf, type Word } from "../sh/words.ts";
import { amountWord, modeWord, textWord } from "../values.ts";

const TEST_OPERATORS: Record<Comparison, string> = {
  "<": "-lt",
  "<=": "-le",
  "=": "-eq",
  "!=": "-ne",
  ">=": "-ge",
  ">": "-gt",
};
const LARGER_UNITS = [
  ["G", 2 ** 30, "-size +M"],
  ["M", 2 ** 20, "-size +M"],
  ["k", 2 ** 10, "-size +k"],
] as const;

/** Only "over" means the same in larger units everywhere that has them. */
function sizeOver(context: Context, bytes: number): string {
  const larger = LARGER_UNITS.find(
    ([, size, feature]) => bytes > 0 && bytes % size === 0 && context.has(feature),
  );
  return larger ? `+${bytes / larger[1]}${larger[0]}` : `+${bytes}c`;
}

export function comparison(
  walk: Walk,
  { measure, operator, amount, span }: NodeOf<"compare">,
): Operand {
  const { context } = walk;
  const isEquality = operator === "=" || operator === "!=";
  const number = amountWord(context, amount);
  if (!isEquality)
    context.require(
      "posix",
      `a range of ${measure}`,
      "its find compares numbers only for equality",
      span,
    );
  if (measure === "inode" && !context.has(isEquality ? "-inum" : "-inum range")) {
    const shell = (script: EntryScript): Statement =>
      test(script.metadata.get("inode", "`inode`", span), TEST_OPERATORS[operator], number);
    return emulate(walk, { construct: "`inode`", span, shell });
  }
  const [name, suffix] =
    measure === "size" ? ["-size", "c"] : [measure === "inode" ? "-inum" : "-links", ""];
  const spelled = (word: Word): Operand => {
    if (measure === "size" && !/[kMG]$/.test(textOf(word) ?? ""))
      context.note(span, "sizes are in bytes, since finds round their larger units differently");
    return primary(name, word);
  };
  const signed = (sign: string): Operand => spelled(concat(sign, number, suffix));
  if (isEquality) return operator === "=" ? signed("") : negate(signed(""));
  if (typeof amount !== "number") {
    return operator.length === 1
      ? signed(operator === "<" ? "-" : "+")
      : negate(signed(operator === "<=" ? "+" : "-"));
  }
  const bound = amount + (operator === "<=" ? 1 : operator === ">=" ? -1 : 0);
  if (operator.startsWith("<")) return bound <= 0 ? FALSE : spelled(`-${bound}${suffix}`);
  return bound < 0 ? TRUE : spelled(measure === "size" ? sizeOver(context, bound) : `+${bound}`);
}

export function ownedBy(walk: Walk, { role, principal, span }: NodeOf<"ownedBy">): Operand {
  const { context } = walk;
  const [byName, byNumber] =
    role === "owner" ? (["user", "uid"] as const) : (["group", "gid"] as const);
  if (principal.kind === "name") return checked(`-${byName}`, textWord(context, principal.name));
  if (principal.kind === "id")
    return primary(`-${context.has("-uid") ? byNumber : byName}`, String(principal.id));
  if (context.has("-nouser")) return primary(`-no${byName}`);
  const construct = `\`${role} unknown\``;
  const shell = ({ metadata }: EntryScript): Statement => {
    const name = metadata.get(`${byName}_name`, construct, span);
    const id = metadata.get(byNumber, construct, span);
    return matches(name, "UNKNOWN", id, ["(", id, ")"]);
  };
  return emulate(walk, { construct, span, shell });
}

const octal = (bits: number): string => bits.toString(8).padStart(3, "0");

export function mode(walk: Walk, { match, bits, span }: NodeOf<"mode">): Operand {
  const { context } = walk;
  context.requirePosix("`mode`", span);
  if (bits === 0 && match !== "exact") return match === "all" ? TRUE : FALSE;
  const word = typeof bits === "number" ? octal(bits) : modeWord(context, bits);
  if (match !== "any") return primary("-perm", concat(match === "all" ? "-" : "", word));
  if (typeof bits !== "number") {
    // The finds that have an any-bit form disagree on a mode of 0.
    const shell = ({ metadata }: EntryScript): Statement =>
      test(arithmetic`0${metadata.get("bits", "`mode has any`", span)} & 0${word}`, "-ne", "0");
    return emulate(walk, { construct: "`mode has any`", span, shell });
  }
  const each = Array.from({ length: 12 }, (_, at) => 0o4000 >> at).filter((bit) => bits & bit);
  const sign = context.has("-perm /") ? "/" : context.has("-perm +") && "+";
  if (sign && each.length > 1) return primary("-perm", sign + octal(bits));
  if (each.length > 1)
    context.note(span, "-perm has no common form for any of several bits, so each is tested");
  return any(each.map((bit) => primary("-perm", `-${octal(bit)}`)));
}

export function access(walk: Walk, { permission, span }: NodeOf<"access">): Operand {
  if (walk.context.has(permission === "executable" ? "-executable" : "-readable"))
    return primary(`-${permission}`);
  const flag = { readable: "-r", writable: "-w", executable: "-x" }[permission];
  return emulate(walk, {
    construct: `\`${permission}\``,
    span,
    shell: ({ entry }) => test(flag, entry),
    direct: ["test", flag, PLACEHOLDER],
  });
}
