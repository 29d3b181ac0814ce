import type { CalendarMoment, Span, Unknown } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import {
  assign,
  caseOf,
  type Command,
  command,
  helper,
  list,
  or,
  orExit,
  type Statement,
  withoutErrors,
  withVariable,
} from "../sh/statements.ts";
import {
  argument,
  arithmetic,
  concat,
  type Expansion,
  loneVariable,
  modified,
  output,
  program,
  rule,
  variable,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import { demand, unknownPiece } from "../values.ts";

export const DAY = 86_400;

/** Prints a time that is given in seconds since 1970. `setUp` gives date its zone or locale. */
export function formatSeconds(
  context: Context,
  seconds: Word,
  format: string,
  span: Span,
  setUp: (date: Command) => Command = (date) => date,
): Statement {
  const gnu = (time: Word): Command => setUp(command("date", "-d", concat("@", time), format));
  const bsd = (time: Word): Command => setUp(command("date", "-r", time, format));
  if (context.has("date -d")) return gnu(seconds);
  if (context.has("date -r")) return bsd(seconds);
  if (!context.dialect.hasOneOf("date -d", "date -r"))
    throw new Refusal("this time", "its date cannot do arithmetic", span);
  const known = loneVariable(seconds);
  const time = known ?? variable(context.local("time"));
  // BSD's form goes first: to an old BSD date, -d means setting the kernel's daylight saving time.
  return list(!known && assign(time.name, seconds), or(withoutErrors(bsd(time)), gnu(time)));
}

export const inUtc = (run: Command): Command => withVariable("TZ", "UTC0", run);

/** The present time in one of date's formats. */
export const now = (format: string): Expansion => output(command("date", `+${format}`));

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

/** A time near noon some days ago, which no change of the clocks moves to another day. */
export function noonSeconds(daysAgo: number): Word {
  const shift = daysAgo === 0 ? "" : ` ${daysAgo < 0 ? "+" : "-"} ${Math.abs(daysAgo) * DAY}`;
  return arithmetic`${now("%s")} - (1${now("%H")} - 112) * 3600${shift}`;
}

/** Reads a date as the language spells one, and prints `touch -t`'s form of the second before, then a zone. */
const READ_DATE = program(
  rule(
    "function days(y, m)",
    "if (m == 2) return 28 + (y % 4 == 0 && (y % 100 != 0 || y % 400 == 0))",
    "return 30 + (m + int(m / 8)) % 2",
  ),
  rule(
    "BEGIN",
    't = ARGV[1]; by = (t == "tomorrow") - (t == "yesterday")',
    'if (by || t == "today") t = ARGV[2]',
    'two = "[0-5][0-9]"; hour = "[0-2][0-9]"',
    'day = "^[0-9][0-9][0-9][0-9](-[0-9][0-9]-|/[0-9][0-9]/)[0-9][0-9]"',
    'time = "[ T]" hour ":" two "(:" two ")?(Z|[-+]" hour ":?" two ")?"',
    'if (t !~ (day "(" time ")?$")) exit 1',
    "y = substr(t, 1, 4) + 0; m = substr(t, 6, 2) + 0",
    "d = substr(t, 9, 2) + 0; h = substr(t, 12, 2) + 0",
    "if (m < 1 || m > 12 || d < 1 || d > days(y, m) || h > 23) exit 1",
    "s = h * 3600 + substr(t, 15, 2) * 60 - 1 + by * 86400; z = substr(t, 17)",
    rule("if (z ~ /^:/)", "s += substr(z, 2, 2)", "z = substr(z, 4)"),
    rule(
      "if (z ~ /^[-+]/)",
      "s -= (z ~ /^-/ ? -60 : 60) * (substr(z, 2, 2) * 60 + substr(z, length(z) - 1))",
    ),
    rule(
      "for (; s < 0; s += 86400) if (--d < 1)",
      rule("if (--m < 1)", "m = 12", "y--"),
      "d = days(y, m)",
    ),
    rule(
      "for (; s >= 86400; s -= 86400) if (++d > days(y, m))",
      "d = 1",
      rule("if (++m > 12)", "m = 1", "y++"),
    ),
    'printf "%04d%02d%02d%02d%02d.%02d", y, m, d, s / 3600, s % 3600 / 60, s % 60',
    'if (z != "") printf "Z"',
  ),
);

const readDate = helper("read_date", command("awk", READ_DATE, argument(1), now("%Y-%m-%d")));

/** Dates `file` to the second before a parameter's moment. */
export function touchBeforeParameter(context: Context, value: Unknown, file: Word): Statement {
  if (value.kind === "opaque")
    throw new Refusal("a date that is not known", "finds read dates differently", value.span);
  const stamp = variable(context.claim(`${value.name}_stamp`));
  const read = assign(stamp.name, output(readDate(unknownPiece(context, value))));
  const touch = command("touch", "-t", modified(stamp, "%Z"), file);
  return list(
    demand(read, value.name, "must be a date, such as 2024-01-31 or 2024-01-31T14:00Z"),
    orExit(caseOf(stamp, [[[WILDCARD, "Z"]], inUtc(touch)], [[WILDCARD], touch])),
  );
}
