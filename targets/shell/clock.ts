import type { CalendarMoment, Span, Unknown } from "../../grammar/ir/index.ts";
import { quote, type Word } from "./syntax/words.ts";
import { Refusal, type Unit } from "./unit.ts";
import { demand, unknownPiece } from "./values.ts";

export const DAY = 86_400;

/** Shell text that prints a time, given as shell text for its seconds since 1970. */
export function formatSeconds(
  unit: Unit,
  seconds: string,
  format: string,
  span: Span,
  prefix = "",
): string {
  const [gnu, bsd] = [
    `${prefix}date -d "@${seconds}" ${format}`,
    `${prefix}date -r "${seconds}" ${format}`,
  ];
  if (unit.has("date -d")) return gnu;
  if (unit.has("date -r")) return bsd;
  // BSD's form goes first: to an old BSD date, -d means setting the kernel's daylight saving time.
  if (unit.dialect.hasOneOf("date -d", "date -r")) return `${bsd} 2>/dev/null || ${gnu}`;
  throw new Refusal("this time", "its date cannot do arithmetic", span);
}

/** The last second before the moment, since find can ask only "newer than". UTC if it has a zone. */
export function secondBefore(moment: CalendarMoment): Date {
  const date = new Date(0);
  date.setUTCFullYear(moment.year, moment.month - 1, moment.day);
  date.setUTCHours(moment.hour, moment.minute - (moment.offsetMinutes ?? 0), moment.second - 1);
  return date;
}

export const calendarText = (date: Date): string =>
  date.toISOString().slice(0, 19).replace("T", " ");
export const touchStamp = (date: Date): string =>
  calendarText(date).replace(/\D/g, "").replace(/..$/, ".$&");

/** Shell text for a time near noon some days ago, which no change of the clocks moves to another day. */
export const noonSeconds = (daysAgo: number): string =>
  `$(($(date +%s) - (1$(date +%H) - 112) * 3600${daysAgo === 0 ? "" : ` ${daysAgo < 0 ? "+" : "-"} ${Math.abs(daysAgo) * DAY}`}))`;

/** Reads a date as the language spells one, and prints `touch -t`'s form of the second before, then a zone. */
const READ_DATE = [
  "function days(y, m) { return m == 2 ? 28 + (y % 4 == 0 && (y % 100 != 0 || y % 400 == 0)) : 30 + (m + int(m / 8)) % 2 }",
  'BEGIN { t = ARGV[1]; by = (t == "tomorrow") - (t == "yesterday"); if (by || t == "today") t = ARGV[2];',
  "if (t !~ /^[0-9][0-9][0-9][0-9](-[0-9][0-9]-|\\/[0-9][0-9]\\/)[0-9][0-9]([ T][0-2][0-9]:[0-5][0-9](:[0-5][0-9])?(Z|[-+][0-2][0-9]:?[0-5][0-9])?)?$/) exit 1;",
  "y = substr(t, 1, 4) + 0; m = substr(t, 6, 2) + 0; d = substr(t, 9, 2) + 0; h = substr(t, 12, 2) + 0;",
  "if (m < 1 || m > 12 || d < 1 || d > days(y, m) || h > 23) exit 1;",
  "s = h * 3600 + substr(t, 15, 2) * 60 - 1 + by * 86400; z = substr(t, 17); if (z ~ /^:/) { s += substr(z, 2, 2); z = substr(z, 4) }",
  "if (z ~ /^[-+]/) s -= (z ~ /^-/ ? -60 : 60) * (substr(z, 2, 2) * 60 + substr(z, length(z) - 1));",
  "for (; s < 0; s += 86400) if (--d < 1) { if (--m < 1) { m = 12; y-- } d = days(y, m) }",
  "for (; s >= 86400; s -= 86400) if (++d > days(y, m)) { d = 1; if (++m > 12) { m = 1; y++ } }",
  'printf "%04d%02d%02d%02d%02d.%02d%s", y, m, d, s / 3600, s % 3600 / 60, s % 60, (z == "" ? "" : "Z") }',
].join(" ");

/** The statements that date `file` to the second before a parameter's moment. */
export function touchBeforeParameter(unit: Unit, value: Unknown, file: Word): string[] {
  if (value.kind === "opaque")
    throw new Refusal("a date that is not known", "finds read dates differently", value.span);
  const stamp = unit.claim(`${value.name}_stamp`);
  const read = `${stamp}=$(awk ${quote(READ_DATE)} ${quote([unknownPiece(unit, value)])} "$(date +%Y-%m-%d)")`;
  const touch = `touch -t "\${${stamp}%Z}" ${quote(file)}`;
  return [
    demand(read, value.name, "must be a date, such as 2024-01-31 or 2024-01-31T14:00Z"),
    `case $${stamp} in *Z) TZ=UTC0 ${touch} ;; *) ${touch} ;; esac || exit`,
  ];
}
