import type { Excerpt } from "../text/excerpt.ts";

/** A shell script inside a file. */
export interface Snippet {
  readonly excerpt: Excerpt;
  /** Offsets of the file's lines whose comment above speaks for the whole script. */
  readonly headings: readonly number[];
  /** The file runs it only on some systems. */
  readonly isSystemSpecific: boolean;
  /** The variables and marks that the file gives a value that is not empty. */
  readonly settled: ReadonlySet<string>;
}

export interface Host {
  /** Throws `Unparsable`. The text has `\n` line ends. */
  snippets(text: string, file: string): Snippet[];
  /** False where a silencing comment can only stand inside a script. */
  readonly hasComments: boolean;
}

export class Unparsable extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export function snippet(excerpt: Excerpt, facts: Partial<Snippet> = {}): Snippet {
  return { headings: [], isSystemSpecific: false, settled: new Set(), ...facts, excerpt };
}

/** Words that show a condition to be asking which system it is on. */
export const ASKS_FOR_SYSTEM =
  /(?<![a-z])(?:uname|ostype|os|darwin|mac_?os|os_?x|linux|(?:free|open|net)?bsd|gnu|busybox|alpine|ubuntu|sunos|cygwin)(?![a-z])/i;

/** A value that stays one word, and is not empty, even without quotes. */
export const isPlainValue = (value: string): boolean => /^[\w@%+=:,./~-]+$/.test(value);
