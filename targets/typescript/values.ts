import { error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import type {
  Amount,
  CalendarMoment,
  Moment,
  ParameterType,
  PathValue,
  Text,
  Unknown,
} from "../../grammar/ir/index.ts";
import type { RuntimeName, Scope } from "./scope.ts";
import {
  isIdentifier,
  numberLiteral,
  stringLiteral,
  stringOf,
  type Interpolation,
} from "./syntax.ts";

/** For each type of parameter: the runtime's check, and the type that callers see. */
export const PARAMETER_TYPES: Record<ParameterType, { check: RuntimeName; typescript: string }> = {
  text: { check: "asText", typescript: "string" },
  path: { check: "asNonEmpty", typescript: "string" },
  pattern: { check: "asNonEmpty", typescript: "string" },
  owner: { check: "asNonEmpty", typescript: "string | number" },
  number: { check: "asNumber", typescript: "number" },
  mode: { check: "asMode", typescript: "string" },
  date: { check: "asDate", typescript: "Date | string" },
};

/** The checks that a stricter one makes needless. */
const IMPLIED: Readonly<Record<string, readonly string[]>> = {
  asCount: ["asNumber"],
  asLine: ["asText"],
};

export function checkCode(scope: Scope, name: string, check: RuntimeName): string {
  const given = isIdentifier(name) ? `given.${name}` : `given[${stringLiteral(name)}]`;
  return scope.call(check, stringLiteral(name), given);
}

/** The variable that holds the value, which has passed the runtime's check of that name. */
export function unknownCode(scope: Scope, value: Unknown, check: RuntimeName): string {
  if (value.kind === "opaque") {
    const message = `only a shell can work out ${value.source}, so ts and js cannot express it`;
    const hint = "put a parameter in its place, or use a shell target";
    throw new FindcError([error("unsupported", message, value.span, hint)], EXIT.refused);
  }
  for (const passed of [check, ...(IMPLIED[check] ?? [])])
    scope.checked.add(`${value.name} ${passed}`);
  return scope.constant(value.name, checkCode(scope, value.name, check), "parameters");
}

export function textPart(scope: Scope, part: string | Unknown): string | Interpolation {
  if (typeof part === "string") return part;
  const mayBeEmpty = part.kind === "parameter" && part.type === "text";
  return { code: unknownCode(scope, part, mayBeEmpty ? "asText" : "asNonEmpty") };
}

export function textCode(scope: Scope, text: Text): string {
  return stringOf(text.map((part) => textPart(scope, part)));
}

export function pathCode(scope: Scope, { home, text }: PathValue): string {
  const parts = text.map((part) => textPart(scope, part));
  return stringOf(home ? [{ code: scope.call("homeDirectory") }, ...parts] : parts);
}

export function amountCode(scope: Scope, amount: Amount): string {
  if (typeof amount === "number") return numberLiteral(amount);
  const { scale, offset } = amount;
  const value = unknownCode(scope, amount.value, "asCount");
  const scaled = scale === 1 ? value : `${value} * ${numberLiteral(scale)}`;
  if (offset === 0) return scaled;
  return `(${scaled} ${offset < 0 ? "-" : "+"} ${numberLiteral(Math.abs(offset))})`;
}

/** A size or an age, which a value may give as a fraction of its unit. */
export function quantityCode(scope: Scope, amount: Amount, unit = 1): string {
  if (typeof amount === "number") return numberLiteral(amount * unit);
  if (amount.offset !== 0) return `${amountCode(scope, amount)} * ${unit}`;
  const value = unknownCode(scope, amount.value, "asNumber");
  const scale = amount.scale * unit;
  return scale === 1
    ? value
    : scope.constant("amount", scope.call("scaled", value, numberLiteral(scale)));
}

function isoText({
  year,
  month,
  day,
  hour,
  minute,
  second,
  offsetMinutes,
}: CalendarMoment): string {
  const padded = (separator: string, ...parts: number[]) =>
    parts.map((part) => String(part).padStart(2, "0")).join(separator);
  const local = `${String(year).padStart(4, "0")}-${padded("-", month, day)}T${padded(":", hour, minute, second)}`;
  if (offsetMinutes === undefined) return local;
  if (offsetMinutes === 0) return `${local}Z`;
  const distance = Math.abs(offsetMinutes);
  return (
    local + (offsetMinutes < 0 ? "-" : "+") + padded(":", Math.floor(distance / 60), distance % 60)
  );
}

/** In milliseconds. */
export function momentCode(scope: Scope, moment: Moment): string {
  switch (moment.kind) {
    case "calendar":
      return scope.constant("moment", `Date.parse(${stringLiteral(isoText(moment))})`);
    case "midnight":
      return scope.constant("moment", scope.call("midnight", String(moment.daysAgo)));
    default:
      return unknownCode(scope, moment, "asDate");
  }
}
