import { Buffer } from "node:buffer";
import { closeSync, constants, openSync, readSync, statfsSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import type { Automaton, State } from "./automaton.ts";
import { decode, encode } from "./bytes.ts";
import { at, inside } from "./entry.ts";
import { escaped } from "./globs.ts";
import { isDeno } from "./paths.ts";
import { systemError, type Entry, type Task } from "./search.ts";

/** Shared by all searches: nothing is kept in it over a pause. */
export const CHUNK = /* @__PURE__ */ Buffer.allocUnsafeSlow(128 * 1024);

/** Linux's numbers for ext4, XFS, Btrfs, tmpfs and overlayfs. */
export const PLAIN_FILESYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x01021994, 0x794c7630];

export const plainDirectories = new WeakMap<Entry, boolean>();

export function isOnPlainFilesystem(directory: Entry): boolean {
  // Deno would ask for one more permission.
  if (process.platform !== "linux" || isDeno()) return false;
  try {
    return PLAIN_FILESYSTEMS.includes(statfsSync(inside(directory)).type);
  } catch {
    return false;
  }
}

/**
 * Whether a read that stopped short at `position` has surely met the file's end, which saves
 * reading again. /proc and the like give a piece at a time, and a bad disk stops at a whole block.
 */
export function isEnd({ search, parent, followed }: Entry, position: number): boolean {
  if (search.mustFinish || followed || !parent || position % 512 === 0) return false;
  if (!plainDirectories.has(parent)) plainDirectories.set(parent, isOnPlainFilesystem(parent));
  return plainDirectories.get(parent) === true;
}

/** Hands `take` a regular file chunk by chunk, until it returns true. Chunks may overlap. */
export function* scan(entry: Entry, take: (chunk: Buffer) => boolean, overlap = 0): Task<boolean> {
  if (entry.type !== "f") return false;
  const buffer = overlap * 2 < CHUNK.length ? CHUNK : Buffer.allocUnsafe(overlap * 2);
  const descriptor = openSync(
    at(entry),
    entry.followed ? constants.O_RDONLY : constants.O_NOFOLLOW,
  );
  try {
    for (let position = 0; ;) {
      const again = Math.min(overlap, position);
      const size = readSync(descriptor, buffer, 0, buffer.length, position - again);
      if (size <= again) return false;
      if (take(buffer.subarray(0, size))) return true;
      position += size - again;
      entry.search.stride -= 4 + (size >> 11);
      if (size === buffer.length) yield;
      else if (isEnd(entry, position)) return false;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Text to look for in a file. */
export interface Needle {
  /** The most bytes that it can take up. */
  readonly size: number;
  readonly isIn: (chunk: Buffer) => boolean;
}

export function exactly(text: string): Needle {
  const bytes = encode(text);
  return { size: bytes.length, isIn: (chunk) => chunk.includes(bytes) };
}

export function anyCase(text: string): Needle {
  const isAscii = Buffer.byteLength(text) === text.length;
  const regex = new RegExp(escaped(text), isAscii ? "i" : "iu");
  const isIn = (chunk: Buffer) => regex.test(chunk.toString(isAscii ? "latin1" : "utf8"));
  return { size: text.length * 4, isIn };
}

export function contains(entry: Entry, needle: Needle): Task<boolean> {
  return scan(entry, needle.isIn, Math.max(needle.size - 1, 0));
}

export function isBinary(entry: Entry): Task<boolean> {
  return scan(entry, (chunk) => chunk.includes(0));
}

/** The automaton must take a newline as its separator. No line is ever held whole. */
export function* containsMatch(entry: Entry, automaton: Automaton): Task<boolean> {
  const decoder = new StringDecoder();
  let state: State | null = automaton.start();
  const read = (text: string) => (state &&= automaton.read(state, text)) === null;
  if ((yield* scan(entry, (chunk) => read(decoder.write(chunk)))) || read(decoder.end()))
    return true;
  return state.after !== "start" && automaton.ends(state);
}

/** Hands `take` a file's lines, many at a time, with the newline that the last of them ends in. */
export function* eachLines(entry: Entry, take: (lines: string[], end: string) => void): Task {
  let partial: Buffer[] = [];
  yield* scan(entry, (chunk) => {
    const cut = chunk.lastIndexOf(10);
    if (cut >= 0) {
      take(decode(Buffer.concat([...partial, chunk.subarray(0, cut)])).split("\n"), "\n");
      partial = [];
    }
    if (partial.length * CHUNK.length > 2 ** 28)
      throw systemError("EFBIG", "a line is over 256 MiB");
    partial.push(Buffer.from(chunk.subarray(cut + 1)));
    return false;
  });
  const unended = Buffer.concat(partial);
  if (unended.length > 0) take([decode(unended)], "");
}

export interface LineTest {
  test(line: string): boolean;
}

/** Prints `path:number:line` for each matching line, unless the file holds a NUL. */
export function* printLines(
  entry: Entry,
  wanted: LineTest,
  output: { print(text: string): void },
  path = entry.path,
): Task {
  if (yield* isBinary(entry)) return;
  const { search } = entry;
  if (output === search && search.take) return search.take(entry);
  let number = 0;
  yield* eachLines(entry, (lines) => {
    for (const line of lines) {
      number++;
      if (wanted.test(line)) output.print(`${path}:${number}:${line}`);
    }
  });
}
