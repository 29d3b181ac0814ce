import { closeSync, constants, fstatSync, openSync, readdirSync } from "node:fs";
import { readFileSync, readSync, statSync } from "node:fs";
import { sep } from "node:path";
import { hostOf, hostOfNamed, isOfAnotherKind } from "../hosts/index.ts";
import { decode, type Decoded } from "./encoding.ts";

const PASSED_OVER = new Set([".git", ".hg", ".svn", "node_modules"]);
const HEAD_BYTES = 256;
const LARGEST_FILE = 16 * 2 ** 20;

/** Paths are bytes, since a name need not be UTF-8. */
export interface Candidate {
  readonly path: Buffer;
  /** It was asked for by name, not met in a folder. */
  readonly isNamed: boolean;
}

export type Trouble = (path: Buffer, problem: unknown) => void;

/** The files of a folder, in name order. Links are not followed, so none leads in a loop or outside. */
function* filesIn(folder: Buffer, onTrouble: Trouble): Generator<Candidate> {
  try {
    const prefix = folder.toString("latin1").replace(/\/*$/, sep);
    const entries = readdirSync(folder, { encoding: "latin1", withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = Buffer.from(prefix === `.${sep}` ? entry.name : prefix + entry.name, "latin1");
      if (entry.isFile()) yield { path, isNamed: false };
      else if (entry.isDirectory() && !PASSED_OVER.has(entry.name)) yield* filesIn(path, onTrouble);
    }
  } catch (problem) {
    onTrouble(folder, problem);
  }
}

export function* candidates(operands: readonly string[], onTrouble: Trouble): Generator<Candidate> {
  const seen = new Set<string>();
  for (const operand of operands) {
    const path = Buffer.from(operand);
    try {
      const isFolder = statSync(path).isDirectory();
      for (const candidate of isFolder ? filesIn(path, onTrouble) : [{ path, isNamed: true }]) {
        const key = candidate.path.toString("latin1").replace(/^\.\//, "");
        if (!seen.has(key)) yield candidate;
        seen.add(key);
      }
    } catch (problem) {
      onTrouble(path, problem);
    }
  }
}

/** The file's text, or nothing if it is of no kind that holds commands. */
export function load({ path, isNamed }: Candidate): Decoded | undefined {
  if (!isNamed && isOfAnotherKind(path.toString())) return undefined;
  // Without O_NONBLOCK, opening a pipe waits for a writer.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const head = Buffer.alloc(HEAD_BYTES);
    const length = readSync(descriptor, head, 0, HEAD_BYTES, 0);
    const start = decode(head.subarray(0, length)).text;
    const firstLine = /^\uFEFF?(.*)/.exec(start)?.[1] ?? "";
    const host = (isNamed ? hostOfNamed : hostOf)(path.toString(), firstLine);
    if (!host || start.includes("\0")) return undefined;
    if (stats.size > LARGEST_FILE) throw new Error("it is larger than 16 MiB");
    return decode(readFileSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}
