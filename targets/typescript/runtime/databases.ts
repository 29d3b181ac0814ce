import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { decode, encode } from "./bytes.ts";
import { warn } from "./command-line.ts";
import { native } from "./paths.ts";
import { vital, type Search } from "./search.ts";

/** Tables for shift-and matching: each bit stands for one byte of one clue. */
export interface Sieve {
  readonly masks: Int32Array;
  readonly firsts: number;
  /** Zero lets every name through. */
  readonly lasts: number;
}

/** Lets through the names that hold one of the clues, in either case, and perhaps some others. */
export function sieve(clues: readonly string[]): Sieve {
  const masks = new Int32Array(256);
  const pieces = clues.map((clue) => encode(clue).subarray(0, Math.floor(30 / clues.length)));
  let [bit, firsts, lasts] = [1, 0, 0];
  if (pieces.some((piece) => piece.length === 0)) return { masks, firsts, lasts };
  for (const piece of pieces) {
    firsts |= bit;
    for (const byte of piece) {
      for (const each of [byte, byte ^ 32]) masks[each] = (masks[each] ?? 0) | bit;
      bit <<= 1;
    }
    lasts |= bit >> 1;
  }
  return { masks, firsts, lasts };
}

/** Expands front-coded paths: each keeps some bytes of the one before, and adds the rest and a NUL. */
export class PathReader {
  readonly #path = Buffer.alloc(128 * 1024);
  /** The sieve's state after each byte of the path, so that kept bytes are not looked at again. */
  readonly #states = new Int32Array(this.#path.length + 1);
  readonly #sieve: Sieve;
  #kept = 0;
  #length = 0;
  /** How many paths are still to come with no count before them. */
  #uncounted: number;
  /** Why it can read no further. */
  damage: string | undefined;

  constructor(clues: readonly string[], uncounted: number) {
    this.#sieve = sieve(clues);
    this.#uncounted = uncounted;
  }

  /** Reads the whole records among these bytes, and returns how many bytes they take up. */
  read(bytes: Buffer, found: string[]): number {
    const [path, states, { masks, firsts, lasts }] = [this.#path, this.#states, this.#sieve];
    let done = 0;
    for (let index = 0; index + 1 < bytes.length; done = index) {
      let change = this.#uncounted > 0 ? 0 : ((bytes[index++] ?? 0) << 24) >> 24;
      if (change === -128) {
        if (index + 2 > bytes.length) break;
        change = bytes.readInt16BE(index);
        index += 2;
      }
      const kept = this.#kept + change;
      if (kept < 0 || kept > this.#length)
        return this.#fail("a path shares more than there is", done);
      let length = kept;
      let state = states[kept] ?? 0;
      for (; index < bytes.length && length < path.length; index++) {
        const byte = bytes[index] ?? 0;
        if (byte === 0) break;
        state = byte === 47 ? 0 : (((state << 1) | firsts) & (masks[byte] ?? 0)) | (state & lasts);
        path[length++] = byte;
        states[length] = state;
      }
      if (length > 100_000) return this.#fail("a path has no end", done);
      if (index++ === bytes.length) break;
      const isAbsolute = length > 0 && (path[0] === 47 || path[1] === 58);
      if (!isAbsolute) return this.#fail("a path is not absolute", done);
      if (lasts === 0 || (state & lasts) !== 0) found.push(decode(path.subarray(0, length)));
      this.#kept = kept;
      this.#length = length;
      if (this.#uncounted > 0) this.#uncounted--;
    }
    return done;
  }

  #fail(damage: string, done: number): number {
    this.damage = damage;
    return done;
  }
}

/** The paths in an open file from `position` on, some at a time. */
export function* readPaths(
  name: string,
  descriptor: number,
  position: number,
  reader: PathReader,
): Generator<string[]> {
  const buffer = Buffer.allocUnsafe(128 * 1024);
  for (;;) {
    const size = vital(name, () => readSync(descriptor, buffer, 0, buffer.length, position));
    if (size === 0) return;
    const found: string[] = [];
    const done = reader.read(buffer.subarray(0, size), found);
    position += done;
    if (reader.damage)
      throw new Error(`${name}: the database is corrupt at byte ${position}: ${reader.damage}`);
    if (done === 0) throw new Error(`${name}: the database is cut short, in the middle of a path`);
    yield found;
  }
}

export function foreignFormat(head: string): string {
  if (head === "") return "the database is empty";
  if ("\0LOCATE02".startsWith(head) || /^[01]$/.test(head))
    return "the database is cut short, in its header";
  const format = /^.([mp]locate)/s.exec(head)?.[1];
  const what = format
    ? `this database has ${format}'s format`
    : "this is no database, or one in the old bigram format";
  return `${what}; findc reads LOCATE02 and slocate, and findc index makes one`;
}

/** Gives the paths, some at a time, of a list that should cover a start path. */
export type Source = (
  start: string,
  clues: readonly string[],
) => Iterable<string[] | Promise<unknown> | undefined>;

/** Opens a LOCATE02 or slocate database, and checks its header at once. */
export function database(search: Search, file: string): Source {
  const descriptor = vital(file, () => openSync(native(search, file), "r"));
  search.closers.push(() => closeSync(descriptor));
  const header = Buffer.alloc(10);
  const head = header.toString(
    "latin1",
    0,
    vital(file, () => readSync(descriptor, header, 0, 10, 0)),
  );
  const isSecure = head.startsWith("0\0") || head.startsWith("1\0");
  if (!isSecure && head !== "\0LOCATE02\0") throw new Error(`${file}: ${foreignFormat(head)}`);
  const days = (Date.now() - fstatSync(descriptor).mtimeMs) / 86_400_000;
  if (days > 8)
    warn(search, `${file}: the database is more than 8 days old (${Math.floor(days)} days)`);
  return (_start, clues) =>
    readPaths(file, descriptor, isSecure ? 2 : 10, new PathReader(clues, isSecure ? 1 : 0));
}
