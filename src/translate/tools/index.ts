import {
  isTool,
  resolveDialect,
  type Dialect,
  type SystemName,
  type ToolName,
} from "../../../targets/dialects/index.ts";
import { readXargs } from "../../reader/syntax/calls.ts";
import type { PlacedCommand, Xargs } from "../../reader/syntax/types.ts";
import { readArguments } from "../../reader/tools/arguments.ts";
import { readGrep } from "../../reader/tools/grep.ts";
import type { Patch } from "../draft.ts";
import { Notes, type ToolNotes } from "../findings.ts";
import { surveyDate, surveyTouch } from "./dates.ts";
import { surveyCopy, surveyDu, surveyPlain } from "./files.ts";
import { surveyGrep } from "./grep.ts";
import { surveyHead, surveyTail } from "./lines.ts";
import type { Reading, Use } from "./options.ts";
import { surveySed } from "./sed.ts";
import { surveyStat } from "./stat.ts";
import { surveyXargs } from "./xargs.ts";

const SURVEYS: Record<
  Exclude<ToolName, "grep" | "xargs">,
  (notes: ToolNotes, reading: Reading) => void
> = {
  head: surveyHead,
  tail: surveyTail,
  sort: surveyPlain,
  cut: surveyPlain,
  sed: surveySed,
  stat: surveyStat,
  date: surveyDate,
  touch: surveyTouch,
  cp: surveyCopy,
  mv: surveyCopy,
  du: surveyDu,
  readlink: surveyPlain,
  basename: surveyPlain,
};

/** Notes what goes wrong with a call of a known tool. Any other program is passed over. */
export function surveyTool(notes: ToolNotes, use: Use): void {
  const { call } = use;
  const tool = call.program;
  const grep = readGrep(call);
  if (grep) surveyGrep(notes, { ...use, ...grep, tool: "grep" });
  else if (isTool(tool) && tool !== "grep" && tool !== "xargs")
    SURVEYS[tool](notes, { ...use, ...readArguments(tool, call.words.slice(1)), tool });
}

/** The tool that xargs runs. */
export function surveyFed(notes: ToolNotes, { command, placeholder }: Xargs): void {
  if (command) surveyTool(notes, { call: command, isFed: placeholder === undefined });
}

function notesOn(placed: PlacedCommand, from: SystemName, target: Dialect): Notes<Patch> {
  const notes = new Notes<Patch>(from, target);
  const xargs = readXargs(placed);
  if (!xargs) surveyTool(notes, { call: placed, placed });
  else {
    surveyFed(notes, xargs);
    surveyXargs(notes, xargs, { span: placed.commandSpan, readsFind: false });
  }
  return notes;
}

const LIKELY: readonly SystemName[] = ["gnu", "macos", "freebsd", "netbsd", "busybox"];

/** What goes wrong with one command, read as the first system that accepts it would: `from` is tried first. */
export function surveyCommand(
  command: PlacedCommand,
  target: Dialect,
  from?: SystemName,
): Notes<Patch> {
  const acceptsIt = (system: SystemName): boolean =>
    notesOn(command, system, resolveDialect(system)).findings.every(
      ({ effect }) => effect !== "fails",
    );
  const origin = [...(from ? [from] : []), ...LIKELY].find(acceptsIt) ?? from ?? "gnu";
  return notesOn(command, origin, target);
}
