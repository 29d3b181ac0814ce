import type { CalendarMoment, Midnight, Span } from "../ir/index.ts";
import { cite, fail } from "../messages.ts";
import { NAMED_DAYS, keysOf } from "../syntax/words.ts";
import { wholeNumber } from "./numbers.ts";

const DATE =
  /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const FORMS = "Write `2024-01-31`, `2024-01-31 14:00`, `2024-01-31T14:00:30Z` or `yesterday`.";

export function readDate(text: string, span: Span): CalendarMoment | Midnight {
  const named = keysOf(NAMED_DAYS).find((day) => day === text.toLowerCase());
  if (named) return { kind: "midnight", daysAgo: NAMED_DAYS[named] };
  const [, days] = /^(\S+) days? before today$/i.exec(text) ?? [];
  if (days) return midnight(wholeNumber(days, span), span);

  const match = DATE.exec(text) ?? fail("bad-date", `${cite(text)} is not a date`, span, FORMS);
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((digits) => Number(digits ?? 0));
  if (match[1]?.length !== 4) yearNotFirst(text, [year, month, day], span);
  const impossible = (what: string): never =>
    fail("bad-date", `${cite(text)} is not a date: there is no such ${what}`, span);
  if (year < 1000) impossible("year");
  if (month < 1 || month > 12) impossible("month");
  if (!isDay(year, month, day)) impossible("day");
  if (hour > 23 || minute > 59 || second > 59) impossible("time of day");
  const moment = { kind: "calendar", year, month, day, hour, minute, second } as const;
  const zone = match[7];
  return zone ? { ...moment, offsetMinutes: offsetOf(zone) ?? impossible("time zone") } : moment;
}

function midnight(daysAgo: number, span: Span): Midnight {
  if (daysAgo > 100_000) fail("bad-date", "That day is too long ago", span, FORMS);
  return { kind: "midnight", daysAgo };
}

function isDay(year: number, month: number, day: number): boolean {
  const length = new Date(Date.UTC(year, month, 0)).getUTCDate();
  return month >= 1 && month <= 12 && day >= 1 && day <= length;
}

function offsetOf(zone: string): number | undefined {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  if (Number(hours) > 23 || Number(minutes) > 59) return undefined;
  const offset = Number(hours) * 60 + Number(minutes);
  return sign === "-" ? 0 - offset : offset;
}

function yearNotFirst(text: string, [a = 0, b = 0, year = 0]: number[], span: Span): never {
  const twoDigits = (value: number): string => String(value).padStart(2, "0");
  const reading = (month: number, day: number): string[] =>
    year >= 1000 && isDay(year, month, day)
      ? [text.replace(/^[\d/.-]+/, `${year}-${twoDigits(month)}-${twoDigits(day)}`)]
      : [];
  const readings = [...new Set([...reading(a, b), ...reading(b, a)])];
  const [only] = readings;
  const message = `${cite(text)} is ambiguous: day, month and year have no agreed order`;
  const hint = `Put the whole year first: ${readings.map(cite).join(" or ") || "`2024-01-31`"}.`;
  const fix = only && readings.length === 1 ? { span, replacement: only } : undefined;
  return fail("ambiguous-date", message, span, hint, fix);
}
