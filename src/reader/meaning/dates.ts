import type { CalendarMoment, Midnight } from "../../../grammar/ir/index.ts";

/** What sets a way of writing a date apart, as far as some find cares. */
export type DateSpelling =
  /** `2024-01-31`, with or without ` 14:00:30` and a numeric zone. */
  | "plain"
  /** The same with a `T` before the time, or a final `Z`. */
  | "iso"
  /** The same with a colon in the zone, or a fraction of a second. */
  | "precise"
  /** `@1700000000` */
  | "epoch"
  /** `20240131` */
  | "compact"
  /** Month names, slashes and zone names. */
  | "words"
  /** `2 days ago`, `yesterday` */
  | "relative";

export type DateMeaning =
  | CalendarMoment
  | Midnight
  | { readonly kind: "ago"; readonly seconds: number }
  /** `Feb 1`: that day of the year in which the command runs. */
  | { readonly kind: "yearless"; readonly moment: CalendarMoment };

export interface WrittenDate {
  readonly spelling: DateSpelling;
  /** Absent for a real date that the IR has no form for, such as `3 months ago`. */
  readonly meaning?: DateMeaning;
}

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTH = `(?<name>${MONTHS.join("|")})[a-z]*\\.?`;
const DAYS: readonly [DateSpelling, string][] = [
  ["plain", "(?<year>\\d{4})-(?<month>\\d\\d?)-(?<day>\\d\\d?)"],
  ["compact", "(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)"],
  ["words", "(?<year>\\d{4})/(?<month>\\d\\d?)/(?<day>\\d\\d?)"],
  ["words", "(?<month>\\d\\d?)/(?<day>\\d\\d?)(?:/(?<year>\\d{4}))?"],
  ["words", `${MONTH} ?(?<day>\\d\\d?)(?:,? (?<year>\\d{4}))?`],
  ["words", `(?<day>\\d\\d?)[ -]?${MONTH}(?:[ -]?(?<year>\\d{4}))?`],
];
const WEEKDAY = "(?<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
const TIME =
  "(?:(?<joint>t|,? )(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?<fraction>\\.\\d+)?)?" +
  "(?: ?(?<half>[ap]m))?)?(?: ?(?<zone>z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?))?(?: (?<late>\\d{4}))?";
const FORMS = DAYS.map(([spelling, day]) => ({
  spelling,
  form: new RegExp(`^${WEEKDAY}${day}${TIME}$`),
}));

const SECONDS: Readonly<Record<string, number>> = {
  sec: 1,
  second: 1,
  min: 60,
  minute: 60,
  hour: 3600,
  day: 86_400,
  week: 604_800,
  fortnight: 1_209_600,
};
const UNITS = [...Object.keys(SECONDS), "month", "year"].join("|");
const TERM = new RegExp(`([-+]? ?\\d+|last|next)? ?(${UNITS})s?\\b( ago)?`, "g");
const NAMED_DAYS = new Map([
  ["now", 0],
  ["today", 0],
  ["yesterday", 1],
  ["tomorrow", -1],
]);

/** A date in the language that GNU's and the BSDs' finds share, unless it is not understood. */
export function readDate(written: string): WrittenDate | undefined {
  const text = written.trim().replace(/\s+/g, " ").toLowerCase();
  const epoch = /^@(-?\d{1,11})(?:\.\d+)?$/.exec(text)?.[1];
  if (epoch) return { spelling: "epoch", meaning: momentAt(Number(epoch) * 1000, 0) };
  for (const { spelling, form } of FORMS) {
    const fields = form.exec(text)?.groups;
    if (fields) return calendarDate(spelling, fields);
  }
  return relativeDate(text);
}

function calendarDate(
  spelling: DateSpelling,
  fields: Record<string, string | undefined>,
): WrittenDate | undefined {
  const { name, half, zone, joint } = fields;
  const year = fields.year ?? fields.late;
  const hour = Number(fields.hour ?? 0);
  const moment: CalendarMoment = {
    kind: "calendar",
    year: Number(year ?? 2000),
    month: name ? MONTHS.indexOf(name) + 1 : Number(fields.month),
    day: Number(fields.day),
    hour: half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour,
    minute: Number(fields.minute ?? 0),
    second: Number(fields.second ?? 0),
    ...(zone && { offsetMinutes: offsetOf(zone) }),
  };
  if (JSON.stringify(later(moment, 0)) !== JSON.stringify(moment)) return undefined;
  const isIso = joint === "t" || zone === "z";
  const isPrecise = zone?.includes(":") || fields.fraction;
  const isWordy = fields.weekday || half || zone === "utc" || zone === "gmt";
  return {
    spelling: isPrecise
      ? "precise"
      : isIso
        ? "iso"
        : isWordy && spelling === "plain"
          ? "words"
          : spelling,
    meaning: year ? moment : { kind: "yearless", moment },
  };
}

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^([-+])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function relativeDate(text: string): WrittenDate | undefined {
  const midnight = /(?:^| )(?:0?0:00(?::00)?)(?: |$)/;
  const atMidnight = midnight.test(text);
  let seconds = 0;
  const leftOver = text
    .replace(midnight, " ")
    .replace(/\b(?:now|today|yesterday|tomorrow)\b/, (day) => {
      seconds += (NAMED_DAYS.get(day) ?? 0) * 86_400;
      return "";
    })
    .replace(TERM, (_, count = "1", unit: string, ago?: string) => {
      const signed = count === "last" ? -1 : count === "next" ? 1 : Number(count.replace(" ", ""));
      seconds += (ago ? signed : -signed) * (SECONDS[unit] ?? NaN);
      return "";
    });
  if (leftOver.trim() || !text) return undefined;
  const spelling = "relative";
  if (atMidnight && seconds % 86_400 === 0)
    return { spelling, meaning: { kind: "midnight", daysAgo: seconds / 86_400 } };
  return { spelling, meaning: seconds >= 0 && !atMidnight ? { kind: "ago", seconds } : undefined };
}

function momentAt(milliseconds: number, offsetMinutes: number | undefined): CalendarMoment {
  const date = new Date(milliseconds);
  return {
    kind: "calendar",
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    ...(offsetMinutes !== undefined && { offsetMinutes }),
  };
}

/** What the same clock shows that many seconds later. */
export function later(moment: CalendarMoment, seconds: number): CalendarMoment {
  const { year, month, day, hour, minute, second, offsetMinutes } = moment;
  return momentAt(Date.UTC(year, month - 1, day, hour, minute, second + seconds), offsetMinutes);
}
