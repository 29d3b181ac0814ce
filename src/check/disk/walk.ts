import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from "node:fs";
import { sep } from "node:path";
import { hostOf, hostOfNamed, isOfAnotherKind } from "../hosts/index.ts";
import { mentionsOfFind } from "../unread.ts";
import { decode, type Decoded } from "./encoding.ts";

const PASSED_OVER = new Set([".git", ".hg", ".svn", "node_modules"]);
const HEAD_BYTES = 256;
const LARGEST_FILE = 16 * 2 ** 20;
const LARGEST_UNKNOWN_FILE = 2 ** 20;

/** Paths are bytes, since a name need not be UTF-8. */
export interface Candidate {
  readonly path: Buffer;
  /** It was asked for by name, not met in a folder. */
  readonly isNamed: boolean;
}

export interface Sieve {
  leavesOut(file: string, kind: "named" | "file" | "folder"): boolean;
}

export type Trouble = (path: Buffer, problem: unknown) => void;

/** The files of a folder, in name order. Links are not followed, so none leads in a loop or outside. */
export function* filesIn(folder: Buffer, sieve: Sieve, onTrouble: Trouble): Generator<Candidate> {
  const prefix = folder.toString("latin1").replace(/\/*$/, sep);
  const entries = orElse([], folder, onTrouble, () =>
    readdirSync(folder, { encoding: "latin1", withFileTypes: true }),
  );
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = Buffer.from(prefix === `.${sep}` ? entry.name : prefix + entry.name, "latin1");
    const file = path.toString();
    if (entry.isFile()) {
      if (!isOfAnotherKind(file) && !sieve.leavesOut(file, "file")) yield { path, isNamed: false };
    } else if (entry.isDirectory() && !PASSED_OVER.has(entry.name)) {
      if (!sieve.leavesOut(file, "folder")) yield* filesIn(path, sieve, onTrouble);
    }
  }
}

function orElse<T>(fallback: T, path: Buffer, onTrouble: Trouble, work: () => T): T {
  try {
    return work();
  } catch (problem) {
    onTrouble(path, problem);
    return fallback;
  }
}

/** Each file once. Throws `FindcError` for a bad settings file. */
export function candidates(
  operands: readonly string[],
  isChosenByHand: boolean,
  sieve: Sieve,
  onTrouble: Trouble,
): Candidate[] {
  const found = new Map<string, Candidate>();
  for (const operand of operands) {
    const path = Buffer.from(operand);
    const stats = orElse(undefined, path, onTrouble, () => statSync(path));
    if (!stats || (!stats.isDirectory() && sieve.leavesOut(operand, "named"))) continue;
    for (const file of stats.isDirectory()
      ? filesIn(path, sieve, onTrouble)
      : [{ path, isNamed: isChosenByHand }]) {
      const key = file.path.toString("latin1").replace(/^\.\//, "");
      if (!found.has(key)) found.set(key, file);
    }
  }
  return [...found.values()];
}

/** The file's text, or nothing if it is of no kind that holds commands, and shows none. */
export function load({ path, isNamed }: Candidate): Decoded | undefined {
  // Without O_NONBLOCK, opening a pipe waits for a writer.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const head = Buffer.alloc(HEAD_BYTES);
    const length = readSync(descriptor, head, 0, HEAD_BYTES, 0);
    const start = decode(head.subarray(0, length)).text;
    const file = path.toString();
    // A script can carry an archive after its commands.
    if (isOfAnotherKind(file) || (start.includes("\0") && !hostOf(file, start))) return undefined;
    if (isNamed ? hostOfNamed(file, start) : hostOf(file, start)) {
      if (stats.size > LARGEST_FILE) throw new Error("it is larger than 16 MiB");
      return decode(readFileSync(descriptor));
    }
    // Only its whole text can show that it is shell, or has commands that will go unread.
    if (stats.size > LARGEST_UNKNOWN_FILE || start.startsWith("#!")) return undefined;
    const content = decode(readFileSync(descriptor));
    return hostOf(file, content.text) || mentionsOfFind(content.text).length > 0
      ? content
      : undefined;
  } finally {
    closeSync(descriptor);
  }
}
