import { homedir } from "node:os";

export function invalid(name: string, value: unknown, wanted: string): TypeError {
  if (value === undefined) return new TypeError(`$${name} has no value`);
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  return new TypeError(`$${name} must be ${wanted}, not ${shown}`);
}

export function asText(name: string, value: unknown): string {
  const text = typeof value === "number" ? String(value) : value;
  if (typeof text !== "string" || text.includes("\0")) throw invalid(name, value, "text");
  return text;
}

export function asNonEmpty(name: string, value: unknown): string {
  if (value === "") throw new TypeError(`$${name} must not be empty`);
  return asText(name, value);
}

/** Files are searched line by line, so what is looked for in them is within one line. */
export function asLine(name: string, value: unknown): string {
  const text = asText(name, value);
  if (text.includes("\n")) throw invalid(name, value, "free of newlines");
  return text;
}

export function asNumber(name: string, value: unknown): number {
  const number = typeof value === "string" && /^(\d*\.)?\d+$/.test(value) ? Number(value) : value;
  if (typeof number === "number" && number >= 0 && number <= Number.MAX_SAFE_INTEGER) return number;
  throw invalid(name, value, "a number, and not a negative one");
}

export function asCount(name: string, value: unknown): number {
  const number = asNumber(name, value);
  if (!Number.isInteger(number)) throw invalid(name, value, "a whole number");
  return number;
}

/** Without the rounding error that would make 1.1 kB more than 1,100 bytes. */
export function scaled(number: number, unit: number): number {
  return Number.isInteger(number) ? number * unit : Number((number * unit).toPrecision(15));
}

/** Octal digits, or symbols applied as chmod would to a mode of 0. */
export function asMode(name: string, value: unknown): number {
  const text = typeof value === "string" ? value : "";
  if (/^0*[0-7]{1,4}$/.test(text)) return parseInt(text, 8);
  const masks = [0o4700, 0o2070, 0o1007, 0o7777, 0o444, 0o222, 0o111, 0o6000, 0o1000];
  const bitsOf = (letters: string) =>
    masks.reduce(
      (bits, mask, index) => (letters.includes("ugoarwxst".charAt(index)) ? bits | mask : bits),
      0,
    );
  let mode = 0;
  for (const clause of text.split(",")) {
    if (!/^[ugoa]*[-+=][-+=rwxst]*$/.test(clause))
      throw invalid(name, value, 'a mode such as "644" or "u+x"');
    const who = bitsOf(clause.replace(/[-+=].*/, "") || "a");
    for (const [change] of clause.matchAll(/[-+=]\w*/g)) {
      if (change.startsWith("=")) mode &= ~who;
      mode = change.startsWith("-")
        ? mode & ~(who & bitsOf(change))
        : mode | (who & bitsOf(change));
    }
  }
  return mode;
}

/** The local midnight that began a day, in milliseconds. */
export function midnight(daysAgo: number): number {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() - daysAgo).getTime();
}

/** In milliseconds. With no zone, the time is local. */
export function asDate(name: string, value: unknown): number {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.getTime();
  const text = typeof value === "string" ? value.toUpperCase() : "";
  const named = ["TOMORROW", "TODAY", "YESTERDAY"].indexOf(text);
  if (named >= 0) return midnight(named - 1);
  if (/^\d{1,5} DAYS? BEFORE TODAY$/.test(text)) return midnight(parseInt(text));
  const shape =
    /^([1-9]\d{3})[-/.](\d\d?)[-/.](\d\d?)(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(Z|UTC|[-+]\d\d(?::?\d\d)?)?)?$/;
  const match = shape.exec(text) ?? [];
  const parts = [1, 2, 3, 4, 5, 6].map((index) => (match[index] ?? "").padStart(2, "0"));
  const written = `${parts.slice(0, 3).join("-")}T${parts.slice(3).join(":")}`;
  const time = Date.parse(
    written + (match[7] ?? "").replace("UTC", "Z").replace(/^.\d\d$/, "$&:00"),
  );
  // Date would take 30 February for a day in March.
  if (!Number.isNaN(time) && new Date(`${written}Z`).toJSON()?.startsWith(written)) return time;
  throw invalid(name, value, "a date such as 2024-01-31 or 2024-01-31 14:00");
}

/** Drops trailing slashes, and keeps the path from looking like an option or an operator. */
export function startPath(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === "/") end--;
  return path.slice(0, end).replace(/^(?=-|[!(),]$)/, "./");
}

export function homeDirectory(): string {
  const home = homedir();
  if (home === "") throw new Error("HOME is empty, so ~ stands for nothing");
  return home;
}
