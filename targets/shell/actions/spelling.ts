import type { Operand } from "../find/operands.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import type { Command, Statement } from "../sh/statements.ts";
import type { Word } from "../sh/words.ts";

/** The ways to do one action, best first. Each gives undefined where it does not apply. */
export interface Spelling {
  /** As find's own action, which reports its own failure. */
  readonly native?: () => Operand | undefined;
  /** As a command that takes many paths after these words. */
  readonly batch?: () => readonly Word[] | undefined;
  /** As a command on `{}`, with no shell around it. */
  readonly direct?: () => readonly Word[] | undefined;
  /** As a command that takes one path after it. */
  readonly each?: () => Command | undefined;
  /** In a script, with a status that tells whether it went well. */
  readonly shell: (script: EntryScript) => Statement;
  /** As the whole body of a loop, which it readies so that fewer entries need its processes. */
  readonly loop?: (script: EntryScript) => Statement;
}
