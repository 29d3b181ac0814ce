import type { Comparison, NodeOf } from "../../../grammar/ir/index.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { any, checked, FALSE, negate, type Operand, primary, TRUE } from "../syntax/operands.ts";
import { concat, PLACEHOLDER } from "../syntax/words.ts";
import type { Unit } from "../unit.ts";
import { amountWord, modeWord, textWord } from "../values.ts";
import type { Walk } from "../walk.ts";

const TEST_OPERATORS: Record<Comparison, string> = {
  "<": "-lt",
  "<=": "-le",
  "=": "-eq",
  "!=": "-ne",
  ">=": "-ge",
  ">": "-gt",
};
const SIZE_UNITS = [
  ["G", 2 ** 30, "-size +M"],
  ["M", 2 ** 20, "-size +M"],
  ["k", 2 ** 10, "-size +k"],
] as const;

/** Only "over" means the same in larger units everywhere that has them. */
function sizeOver(unit: Unit, bytes: number): string {
  const larger = SIZE_UNITS.find(
    ([, size, feature]) => bytes > 0 && bytes % size === 0 && unit.has(feature),
  );
  return larger ? `+${bytes / larger[1]}${larger[0]}` : `+${bytes}c`;
}

export function comparison(
  walk: Walk,
  { measure, operator, amount, span }: NodeOf<"compare">,
): Operand {
  const { unit } = walk;
  const isEquality = operator === "=" || operator === "!=";
  const number = amountWord(unit, amount);
  if (!isEquality)
    unit.require(
      "posix",
      `a range of ${measure}`,
      "its find compares numbers only for equality",
      span,
    );
  if (measure === "inode" && !unit.has(isEquality ? "-inum" : "-inum range")) {
    const shell = (script: EntryScript): string =>
      `[ ${script.command([script.facts.get("inode", "`inode`", span)], TEST_OPERATORS[operator], number)} ]`;
    return emulate(walk, { construct: "`inode`", span, shell });
  }
  const [name, suffix] =
    measure === "size" ? ["-size", "c"] : [measure === "inode" ? "-inum" : "-links", ""];
  if (measure === "size")
    unit.note(span, "sizes are in bytes, since finds round their larger units differently");
  const signed = (sign: string): Operand => primary(name, concat(sign, number, suffix));
  if (isEquality) return operator === "=" ? signed("") : negate(signed(""));
  if (typeof amount !== "number") {
    return operator.length === 1
      ? signed(operator === "<" ? "-" : "+")
      : negate(signed(operator === "<=" ? "+" : "-"));
  }
  const bound = amount + (operator === "<=" ? 1 : operator === ">=" ? -1 : 0);
  if (operator.startsWith("<")) return bound <= 0 ? FALSE : primary(name, `-${bound}${suffix}`);
  return bound < 0 ? TRUE : primary(name, measure === "size" ? sizeOver(unit, bound) : `+${bound}`);
}

export function ownedBy(walk: Walk, { role, principal, span }: NodeOf<"ownedBy">): Operand {
  const { unit } = walk;
  const [byName, byNumber] =
    role === "owner" ? (["user", "uid"] as const) : (["group", "gid"] as const);
  if (principal.kind === "name") return checked(`-${byName}`, textWord(unit, principal.name));
  if (principal.kind === "id")
    return primary(`-${unit.has("-uid") ? byNumber : byName}`, String(principal.id));
  if (unit.has("-nouser")) return primary(`-no${byName}`);
  const construct = `\`${role} unknown\``;
  const shell = (script: EntryScript): string => {
    const [name, id] = [`${byName}_name` as const, byNumber].map(
      (fact) => script.facts.get(fact, construct, span).code,
    );
    return `case ${name} in (UNKNOWN | "${id}" | "(${id})") ;; (*) false ;; esac`;
  };
  return emulate(walk, { construct, span, shell });
}

const octal = (bits: number): string => bits.toString(8).padStart(3, "0");

export function mode(walk: Walk, { match, bits, span }: NodeOf<"mode">): Operand {
  const { unit } = walk;
  unit.requirePosix("`mode`", span);
  if (bits === 0 && match !== "exact") return match === "all" ? TRUE : FALSE;
  const word = typeof bits === "number" ? octal(bits) : modeWord(unit, bits);
  if (match !== "any") return primary("-perm", concat(match === "all" ? "-" : "", word));
  if (typeof bits !== "number") {
    // The finds that have an any-bit form disagree on a mode of 0.
    const shell = (script: EntryScript): string =>
      `[ $((0${script.facts.get("bits", "`mode has any`", span).code} & 0${script.quote(word).slice(1, -1)})) -ne 0 ]`;
    return emulate(walk, { construct: "`mode has any`", span, shell });
  }
  const each = Array.from({ length: 12 }, (_, at) => 0o4000 >> at).filter((bit) => bits & bit);
  const sign = unit.has("-perm /") ? "/" : unit.has("-perm +") && "+";
  if (sign && each.length > 1) return primary("-perm", sign + octal(bits));
  if (each.length > 1)
    unit.note(span, "-perm has no common form for any of several bits, so each is tested");
  return any(each.map((bit) => primary("-perm", `-${octal(bit)}`)));
}

export function access(walk: Walk, { permission, span }: NodeOf<"access">): Operand {
  if (walk.unit.has(permission === "executable" ? "-executable" : "-readable"))
    return primary(`-${permission}`);
  const flag = { readable: "-r", writable: "-w", executable: "-x" }[permission];
  return emulate(walk, {
    construct: `\`${permission}\``,
    span,
    shell: ({ path }) => `[ ${flag} ${path} ]`,
    direct: () => ["test", flag, PLACEHOLDER],
  });
}
