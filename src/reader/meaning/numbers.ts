import { and, constant, not, or } from "../../../grammar/ir/index.ts";
import type {
  Amount,
  Comparison,
  Expression,
  Field,
  NodeOf,
  Unknown,
} from "../../../grammar/ir/index.ts";
import { accepts, has } from "../../../targets/dialects/index.ts";
import type { Primary, Word } from "../syntax/types.ts";
import { refuse, refuseUnknown, reject } from "./failures.ts";
import { textOf, type Reader } from "./reader.ts";

/** A numeric argument of find's: `+5`, `-10k`, `+"$n"c`. */
export interface Count {
  readonly operator: Extract<Comparison, "<" | "=" | ">">;
  readonly value: number | Unknown;
  readonly suffix: string;
}

export function readCount(word: Word, reader: Reader): Count {
  const text = textOf(word, "number", reader);
  const unknowns = text.filter((part) => typeof part !== "string");
  const shape = text.map((part) => (typeof part === "string" ? part : "\0")).join("");
  const [, sign, digits, suffix = ""] = /^([-+]?)\+?(\d*\.\d+|\d+|\0)([^.\0]*)$/.exec(shape) ?? [];
  if (unknowns.length > 0 && (digits !== "\0" || /^\d/.test(suffix)))
    refuseUnknown("is not one plain number", word);
  if (digits === undefined) reject(`${word.source} is not a number`, word);
  if (sign && !has(reader.system, "signed numbers")) reject("a number cannot have a sign", word);
  if (/^[-+]\+/.test(shape) && !has(reader.system, "a + may follow the sign"))
    reject("a number has one sign", word);
  if (Number(digits) > Number.MAX_SAFE_INTEGER && !has(reader.system, "numbers have 64 bits"))
    reject("this number is too large", word);
  if (Number(digits) > Number.MAX_SAFE_INTEGER)
    refuse(`${word.source} is too large for findc`, word);
  const operator = sign === "+" ? ">" : sign === "-" ? "<" : "=";
  return { operator, value: unknowns[0] ?? Number(digits), suffix };
}

/** A count with no fraction and no unit. */
export function readWhole(word: Word, reader: Reader): Count {
  const count = readCount(word, reader);
  if (count.suffix || !isWhole(count)) reject(`${word.source} is not a whole number`, word);
  return count;
}

export const isWhole = ({ value }: Count): boolean =>
  typeof value !== "number" || Number.isSafeInteger(value);

/** `(value + step) * scale` */
export function amountOf(value: Count["value"], scale = 1, step = 0): Amount {
  if (typeof value === "number") return Math.round((value + step) * scale);
  return { value, scale, offset: step * scale };
}

export function readMeasure(
  measure: NodeOf<"compare">["measure"],
  word: Word,
  { span }: Primary,
  reader: Reader,
): Expression {
  const { operator, value } = readWhole(word, reader);
  if (measure === "inode" && operator !== "=" && !has(reader.system, "-inum range"))
    reject("-inum takes no sign", word);
  return { kind: "compare", measure, operator, amount: amountOf(value), span };
}

const BYTES_IN: Readonly<Record<string, number>> = {
  c: 1,
  w: 2,
  b: 512,
  k: 2 ** 10,
  m: 2 ** 20,
  g: 2 ** 30,
  t: 2 ** 40,
  p: 2 ** 50,
};

export function hasSizeUnit({ name, args }: Primary): boolean {
  const last = args[0]?.pieces.at(-1);
  return name === "-size" && last?.kind === "text" && /\D$/.test(last.text);
}

export function readSize(word: Word, { span }: Primary, reader: Reader): Expression {
  const { system, find } = reader;
  const count = readCount(word, reader);
  const { operator, value, suffix } = count;
  if (!isWhole(count)) reject("-size takes a whole number", word);
  if (suffix && !accepts(system, "size", suffix)) reject(`-size has no unit ${suffix}`, word);
  const inBytes =
    has(system, "one size unit makes all sizes bytes") && find.primaries.some(hasSizeUnit);
  const unit = BYTES_IN[suffix.toLowerCase()] ?? (inBytes ? 1 : 512);
  const size = (comparison: Comparison, step = 0): Expression => {
    const amount = amountOf(value, unit, step);
    return { kind: "compare", measure: "size", operator: comparison, amount, span };
  };
  const roundsUp = unit > 1 && has(system, suffix ? "size units round up" : "blocks round up");
  if (value === 0 && operator === "<") return constant(false, span);
  if (!roundsUp || operator === ">" || value === 0) return size(operator);
  if (operator === "<") return size(value === 1 ? "=" : "<=", -1);
  return and(size(">", -1), size("<="));
}

const ID_RANGE_LIMIT = 4;

/** `-uid` and `-gid`. The IR has no order among ids, so a range asks `ls`. */
export function readId(role: "owner" | "group", word: Word, reader: Reader): Expression {
  const { span } = word;
  const { operator, value } = readWhole(word, reader);
  const is = (id: number | Unknown): Expression => ({
    kind: "ownedBy",
    role,
    principal: typeof id === "number" ? { kind: "id", id } : { kind: "name", name: [id] },
    span,
  });
  if (operator === "=") return is(value);
  if (typeof value === "number" && value <= ID_RANGE_LIMIT) {
    const below = or(...Array.from({ length: value }, (_, id) => is(id)));
    return operator === "<" ? below : not(or(below, is(value)));
  }
  const id = `$(ls -nd -- "$1" | awk '{ print $${role === "owner" ? 3 : 4}; exit }')`;
  const script = `[ "${id}" ${operator === "<" ? "-lt" : "-gt"} "$2" ]`;
  const path: Field = { kind: "field", name: "path", span };
  const limit = typeof value === "number" ? String(value) : value;
  const words = ["sh", "-c", script, "sh", path, limit].map((part) => [part]);
  return { kind: "succeeds", command: { kind: "words", words }, span };
}
