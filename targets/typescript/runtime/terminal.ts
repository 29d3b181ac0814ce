import { fstatSync, statSync } from "node:fs";
import type { Search } from "./search.ts";

export function nullDevice(): number | undefined {
  try {
    return statSync("/dev/null").rdev;
  } catch {
    return undefined;
  }
}

/** `process.stdout` takes time to set up, so it is asked only about a device that could be one. */
export function isTerminal(descriptor: 1 | 2): boolean {
  const stats = fstatSync(descriptor);
  if (!stats.isCharacterDevice()) return false;
  if (process.platform !== "win32" && stats.rdev === nullDevice()) return false;
  return (descriptor === 1 ? process.stdout : process.stderr).isTTY === true;
}

/** Characters that a terminal would act on, or that change the order of a line, and raw bytes. */
export const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069\udc80-\udcff]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const named = { "\n": "\\n", "\t": "\\t", "\r": "\\r" }[character];
    const code = character.charCodeAt(0);
    if (code >= 0x80 && code < 0xdc80) return `\\u${code.toString(16).padStart(4, "0")}`;
    return named ?? `\\x${(code & 0xff).toString(16).padStart(2, "0")}`;
  });
}

/** A name or a path, as this search prints it. */
export function shown({ escapes }: Search, name: string): string {
  return escapes ? printable(name) : name;
}
