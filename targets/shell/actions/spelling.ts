import type { EntryScript } from "../script/entry-script.ts";
import type { Operand } from "../syntax/operands.ts";
import type { Word } from "../syntax/words.ts";

/** The ways to do one action, best first. Each gives undefined where it does not apply. */
export interface Spelling {
  /** As find's own action, which reports its own failure. */
  readonly native?: () => Operand | undefined;
  /** As a command that takes many paths after these words. */
  readonly batch?: () => readonly Word[] | undefined;
  /** As a command on `{}`, with no shell around it. */
  readonly direct?: () => readonly Word[] | undefined;
  /** As one shell command in a script, whose status tells whether it went well. */
  readonly shell: (script: EntryScript) => string;
}
