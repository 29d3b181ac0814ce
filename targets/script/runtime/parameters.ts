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

export function asNumber(name: string, value: unknown): number {
  const number = typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
  if (typeof number === "number" && Number.isSafeInteger(number) && number >= 0) return number;
  throw invalid(name, value, "a whole number");
}

export function asMode(name: string, value: unknown): number {
  if (typeof value === "string" && /^0*[0-7]{1,4}$/.test(value)) return parseInt(value, 8);
  throw invalid(name, value, 'octal digits such as "644"');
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
  const shape = /^(\d{4}[-/]\d\d[-/]\d\d)(?:[ T](\d\d:\d\d(?::\d\d)?)(Z|[-+]\d\d:?\d\d)?)?$/;
  const [, written = "", clock = "00:00", zone = ""] = shape.exec(text) ?? [];
  const day = written.replaceAll("/", "-");
  const time = Date.parse(`${day}T${clock}${zone}`);
  // Date takes 30 February for a day in March.
  if (day && !Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return time;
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
