import type { Span } from "../../../grammar/ir/index.ts";
import type { Place } from "../places/place.ts";
import type { Excerpt } from "../text/excerpt.ts";

export type ShellOption = "errexit" | "pipefail";

/** A shell script inside a file. */
export interface Snippet {
  readonly excerpt: Excerpt;
  /** Offsets of the file's lines whose comment above speaks for the whole script. */
  readonly headings: readonly number[];
  /** The file runs it only on some systems. */
  readonly isSystemSpecific: boolean;
  /** The variables and marks that the file gives a value that is not empty. */
  readonly settled: ReadonlySet<string>;
  /** Where the file says that the command at an offset runs. */
  readonly placeAt?: (offset: number) => Place | undefined;
  /** What the shell is started with. */
  readonly options?: readonly ShellOption[];
  readonly isZsh?: boolean;
  /** It need not be whole, as an example need not. */
  readonly isFragment?: boolean;
  /** Whoever uses it adds words at its end, as with an alias. */
  readonly getsMoreWords?: boolean;
  /** It works on a project's own files. */
  readonly isBuildStep?: boolean;
  /** Whether another file gives the variable a value. */
  readonly isSetElsewhere?: (name: string) => boolean;
  /** Why the shell will not get the script as it was meant. The span is into the file. */
  readonly defect?: { readonly message: string; readonly span: Span };
}

/** Whether a text may hold a command to check. A host need not decode the others. */
export type Filter = (text: string) => boolean;

export interface Host {
  /** Throws `Unparsable`. The text has `\n` line ends. */
  snippets(text: string, file: string, isWanted: Filter): Snippet[];
  /** False where a silencing comment can only stand inside a script. */
  readonly hasComments: boolean;
  /** Its scripts work on the project's own files. */
  readonly isBuildFile?: boolean;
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

/** A value that stays one word, and is not empty, even without quotes. */
export const isPlainValue = (value: string): boolean => /^[\w@%+=:,./~-]+$/.test(value);

/** The options that a shell's command line, such as `bash -eo pipefail`, turns on. */
export function optionsIn(commandLine: string): ShellOption[] {
  const options: ShellOption[] = /\s-[a-z]*e|\berrexit\b/.test(commandLine) ? ["errexit"] : [];
  return /\bpipefail\b/.test(commandLine) ? [...options, "pipefail"] : options;
}
