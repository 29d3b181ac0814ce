import type { Diagnostic } from "../diagnostics.ts";
import { groupsInCommand, runWithoutField } from "./commands.ts";
import { contradictions } from "./contradictions.ts";
import { changesEverything, editsGit } from "./extent.ts";
import { wrongKinds } from "./kinds.ts";
import { bareExtensions, repeatedStarts } from "./patterns.ts";
import { mixedOperators } from "./precedence.ts";
import type { Reading } from "./reading.ts";
import { directorySizes } from "./sizes.ts";
import { oneDestination, textInReplacement } from "./texts.ts";
import { timesAsFiles } from "./times.ts";

const DOUBTS: readonly ((reading: Reading) => Diagnostic[])[] = [
  mixedOperators,
  contradictions,
  wrongKinds,
  bareExtensions,
  repeatedStarts,
  directorySizes,
  timesAsFiles,
  changesEverything,
  editsGit,
  groupsInCommand,
  runWithoutField,
  oneDestination,
  textInReplacement,
];

/** Warnings where a sound search is probably not what was meant. An ordinary one must get none. */
export const doubtsAbout = (reading: Reading): Diagnostic[] =>
  DOUBTS.flatMap((doubt) => doubt(reading));
