import { spawnSync } from "node:child_process";

export function digits(value: number, width = 2, filler = "0"): string {
  return String(value).padStart(width, filler);
}

/** Local time, as `2024-01-31 14:00:30`. */
export function timestamp(milliseconds: number): string {
  const date = new Date(Math.floor(milliseconds));
  const day = [date.getFullYear(), digits(date.getMonth() + 1), digits(date.getDate())];
  const clock = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => digits(part));
  return `${day.join("-")} ${clock.join(":")}`;
}

export const WEEKDAYS =
  /* @__PURE__ */ "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

export const MONTHS =
  /* @__PURE__ */ "January February March April May June July August September October November December".split(
    " ",
  );

/** From 0. */
export function dayOfYear(date: Date): number {
  const day = Date.UTC(date.getFullYear(), date.getMonth(), date.getDate());
  return (day - Date.UTC(date.getFullYear(), 0)) / 86_400_000;
}

/** An ISO week belongs to the year of its Thursday. */
export function thursdayOf(date: Date): Date {
  const sinceMonday = (date.getDay() + 6) % 7;
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + 3 - sinceMonday, 12);
}

export function zoneOffset(date: Date): string {
  const east = -Math.trunc(date.getTimezoneOffset());
  const minutes = Math.abs(east);
  return (east < 0 ? "-" : "+") + digits(Math.floor(minutes / 60)) + digits(minutes % 60);
}

/** Each strftime directive in the C locale: its value, or the directives that it is short for. */
export const DIRECTIVES: Readonly<Record<string, string | ((date: Date) => unknown)>> = {
  a: (date) => WEEKDAYS[date.getDay()]?.slice(0, 3),
  A: (date) => WEEKDAYS[date.getDay()],
  b: (date) => MONTHS[date.getMonth()]?.slice(0, 3),
  B: (date) => MONTHS[date.getMonth()],
  c: "%a %b %e %T %Y",
  C: (date) => digits(Math.floor(date.getFullYear() / 100)),
  d: (date) => digits(date.getDate()),
  D: "%m/%d/%y",
  e: (date) => digits(date.getDate(), 2, " "),
  F: "%Y-%m-%d",
  g: (date) => digits(thursdayOf(date).getFullYear() % 100),
  G: (date) => thursdayOf(date).getFullYear(),
  h: "%b",
  H: (date) => digits(date.getHours()),
  I: (date) => digits(date.getHours() % 12 || 12),
  j: (date) => digits(dayOfYear(date) + 1, 3),
  k: (date) => digits(date.getHours(), 2, " "),
  l: (date) => digits(date.getHours() % 12 || 12, 2, " "),
  m: (date) => digits(date.getMonth() + 1),
  M: (date) => digits(date.getMinutes()),
  n: "\n",
  p: (date) => (date.getHours() < 12 ? "AM" : "PM"),
  r: "%I:%M:%S %p",
  R: "%H:%M",
  s: (date) => Math.floor(date.getTime() / 1000),
  S: (date) => digits(date.getSeconds()),
  t: "\t",
  T: "%H:%M:%S",
  u: (date) => date.getDay() || 7,
  U: (date) => digits(Math.floor((dayOfYear(date) + 7 - date.getDay()) / 7)),
  V: (date) => digits(Math.floor(dayOfYear(thursdayOf(date)) / 7) + 1),
  w: (date) => date.getDay(),
  W: (date) => digits(Math.floor((dayOfYear(date) + 7 - ((date.getDay() + 6) % 7)) / 7)),
  x: "%D",
  X: "%T",
  y: (date) => digits(date.getFullYear() % 100),
  Y: (date) => date.getFullYear(),
  z: zoneOffset,
  "%": () => "%",
};

export function strftime(format: string, milliseconds: number): string {
  const date = new Date(Math.floor(milliseconds));
  return format.replace(/%(.)/g, (written, letter: string) => {
    const directive = DIRECTIVES[letter] ?? (() => written);
    return typeof directive === "string"
      ? strftime(directive, milliseconds)
      : String(directive(date));
  });
}

/** For a format with `%N`. */
export function strftimeExactly(format: string, nanoseconds: bigint): string {
  const fraction = ((nanoseconds % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n;
  const filled = format.replace(/%./g, (written) =>
    written === "%N" ? digits(Number(fraction), 9) : written,
  );
  return strftime(filled, Number((nanoseconds - fraction) / 1_000_000n));
}

export const zoneNames = new Map<string, string>();

/** Fills in `%Z`. JavaScript does not know the system's abbreviations, so `date` is asked. */
export function withZoneName(format: string, milliseconds: number): string {
  const key = strftime("%Y %z", milliseconds);
  if (!zoneNames.has(key)) {
    const seconds = strftime("%s", milliseconds);
    const moment = process.platform === "linux" ? ["-d", `@${seconds}`] : ["-r", seconds];
    const { stdout } = spawnSync("/bin/date", [...moment, "+%Z"], { encoding: "utf8" });
    zoneNames.set(key, stdout?.trim() || strftime("%z", milliseconds));
  }
  return format.replace(/%./g, (written) => (written === "%Z" && zoneNames.get(key)) || written);
}
