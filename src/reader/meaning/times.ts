import { warning } from "../../../grammar/diagnostics.ts";
import { and, constant, not } from "../../../grammar/ir/index.ts";
import type { Amount, Expression, Moment, Stamp } from "../../../grammar/ir/index.ts";
import { has, type Fact, type SystemName } from "../../../targets/dialects/index.ts";
import type { Primary, Word } from "../syntax/types.ts";
import { later, readDate, type DateSpelling, type WrittenDate } from "./dates.ts";
import { refuse, refuseUnknown, reject } from "./failures.ts";
import { amountOf, isWhole, readCount, type Count } from "./numbers.ts";
import { pathOf, settingAt, textOf, type Reader } from "./reader.ts";

const DAY = 86_400;
const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: DAY, w: 7 * DAY };
const STAMPS: Readonly<Record<string, Stamp>> = { a: "accessed", c: "changed", B: "created" };

export const stampOf = (letter: string | undefined): Stamp => STAMPS[letter ?? ""] ?? "modified";

/** How a system turns an age into whole units before it compares. */
export function roundingOf(system: SystemName, name: string): "down" | "up" | "none" {
  if (has(system, "ages are exact")) return "none";
  return has(system, name.endsWith("min") ? "minutes round up" : "days round up") ? "up" : "down";
}

/** `-mtime`, `-amin` and their kin. */
export function readAge(word: Word, primary: Primary, reader: Reader): Expression {
  const { name, span } = primary;
  const stamp = stampOf(name[1]);
  if ((stamp === "accessed" || stamp === "changed") && !has(reader.system, "-atime"))
    reject("it tests the time of modification there", word);
  const count = readCount(word, reader);
  if (!isWhole(count) && !has(reader.system, "fractional ages"))
    reject(`${name} takes a whole number`, word);
  const plainUnit = name.endsWith("min") ? 60 : DAY;
  if (!count.suffix && settingAt("-daystart", primary, reader))
    return calendarAge(count, plainUnit, stamp, primary);

  const { value, unit } = count.suffix
    ? withUnits(count, word, primary, reader)
    : { value: count.value, unit: plainUnit };
  const rounding = count.suffix ? "none" : roundingOf(reader.system, name);
  const under = (seconds: Amount): Expression => ({ kind: "within", stamp, seconds, span });
  const within = (step: number): Expression => under(amountOf(value, unit, step));
  if (count.operator === "<") return within(0);
  if (count.operator === ">") return not(within(rounding === "down" ? 1 : 0));
  if (rounding === "none") {
    if (typeof value !== "number") refuseUnknown("is compared to the second", word);
    return and(not(within(0)), under(value * unit + 1));
  }
  const first = rounding === "down" ? 0 : -1;
  if (typeof value !== "number" || value + first > 0)
    return and(not(within(first)), within(first + 1));
  if (value + first <= -1) return constant(false, span);
  const message = `${name} ${word.source} passes over times in the future, and "within" takes them`;
  reader.warn(warning("future-times", message, span));
  return within(first + 1);
}

/** BSD's `-mtime -1h30m`. */
function withUnits(
  { value, suffix }: Count,
  word: Word,
  { name }: Primary,
  { system }: Reader,
): { value: Count["value"]; unit: number } {
  const form = has(system, "compound time units") ? /^[smhdw](?:\d+[smhdw])*$/ : /^[smhd]$/;
  if (!has(system, "-mtime units") || name.endsWith("min") || !form.test(suffix))
    reject(`${name} takes a plain number, with no unit`, word);
  const unit = SECONDS_IN[suffix.charAt(0)] ?? 1;
  if (suffix.length === 1) return { value, unit };
  if (typeof value !== "number") refuseUnknown("has several units", word);
  let seconds = value * unit;
  for (const [, more, letter = ""] of suffix.matchAll(/(\d+)(\D)/g))
    seconds += Number(more) * (SECONDS_IN[letter] ?? 1);
  return { value: seconds, unit: 1 };
}

/** After `-daystart`, ages count back from the midnight that ends today. */
function calendarAge(count: Count, unit: number, stamp: Stamp, primary: Primary): Expression {
  const { value, operator } = count;
  if (typeof value !== "number") refuse("-daystart needs a number that is written out", primary);
  const days = (value * unit) / DAY;
  if (!Number.isInteger(days) || (unit < DAY && operator === "="))
    refuse("after -daystart, only whole days can be said another way", primary);
  const since = (daysAgo: number): Expression => {
    return { kind: "since", stamp, moment: { kind: "midnight", daysAgo }, span: primary.span };
  };
  if (operator === "<") return since(days - 1);
  if (operator === ">") return not(since(unit < DAY ? days - 1 : days));
  return and(since(days), not(since(days - 1)));
}

const DATE_NEEDS: Readonly<Record<DateSpelling, Fact>> = {
  plain: "-newermt",
  iso: "ISO dates",
  precise: "-newermt any year",
  epoch: "date -d",
  compact: "-newermt any year",
  words: "dates in words",
  relative: "-newermt relative",
};

function readsDate(system: SystemName, { spelling, meaning }: WrittenDate): boolean {
  const isFar = meaning?.kind === "calendar" && (meaning.year < 1970 || meaning.year > 2037);
  return has(system, DATE_NEEDS[spelling]) && (!isFar || has(system, "-newermt any year"));
}

/** `-newermt DATE` and its kin, which mean strictly after. */
export function readAfterDate(stamp: Stamp, word: Word, reader: Reader): Expression {
  const { span } = word;
  const since = (moment: Moment): Expression => ({ kind: "since", stamp, moment, span });
  if (word.value === undefined) {
    const [only, ...others] = textOf(word, "date", reader);
    if (typeof only !== "object" || others.length > 0) refuseUnknown("is part of a date", word);
    const message = `${word.source} must be a date such as 2024-01-31 14:00, and that very second now counts`;
    reader.warn(warning("date-value", message, span));
    return since(only);
  }
  const date = readDate(word.value);
  if (!date) refuse(`findc cannot read the date ${word.source}`, word, "write 2024-01-31 14:00:30");
  if (!readsDate(reader.system, date))
    reject(`the date ${word.source} is misread or refused`, word);
  const { meaning } = date;
  switch (meaning?.kind) {
    case "calendar":
      return since(later(meaning, 1));
    case "midnight":
      return since(meaning);
    case "ago":
      return { kind: "within", stamp, seconds: meaning.seconds, span };
    case "yearless": {
      const year = new Date().getFullYear();
      const message = `${word.source} has no year, so it is now fixed in ${year}`;
      reader.warn(warning(FIXED_YEAR, message, span));
      return since(later({ ...meaning.moment, year }, 1));
    }
    case undefined:
      return refuse(`${word.source} is not a fixed time, nor days or less before now`, word);
  }
}

export const FIXED_YEAR = "fixed-year";

/** `-newer FILE`, and `-newerXY` with these two letters. */
export function readNewer(own: string, other: string, word: Word, reader: Reader): Expression {
  const stamp = stampOf(own);
  if (other === "t") return readAfterDate(stamp, word, reader);
  if (other !== "m") refuse("only a reference file's modification time can be compared", word);
  const file = pathOf(word, reader);
  return { kind: "relativeAge", stamp, relation: "newer", file, span: word.span };
}
