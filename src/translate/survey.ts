import { FindcError, warning } from "../../grammar/diagnostics.ts";
import type { Dialect, SystemName } from "../../targets/dialects/index.ts";
import { attempt } from "../reader/meaning/failures.ts";
import type { PlacedCommand, PlacedFind } from "../reader/syntax/types.ts";
import { Patch } from "./draft.ts";
import { Survey, type Mend, type Notes } from "./findings.ts";
import { surveyLeading } from "./leading.ts";
import { surveyPrimaries } from "./primaries.ts";
import { surveyStarts } from "./start-paths.ts";
import { surveyStructure } from "./structure.ts";
import { surveyCommand, surveyFed, surveyTool } from "./tools/index.ts";
import { guardPlaceholder, surveyXargs } from "./tools/xargs.ts";
import { readXargs } from "../reader/syntax/calls.ts";

/** What goes wrong with find and what it runs, in the order in which it is mended: inside out. */
export function surveyAlone(find: PlacedFind, from: SystemName, target: Dialect): Survey {
  const survey = new Survey(find, from, target);
  if (find.error) return survey;
  for (const exec of find.primaries)
    if (exec.exec) surveyTool(survey, { call: exec.exec.command, exec });
  for (const { xargs, span } of find.pipeline) {
    if (!xargs) continue;
    surveyFed(survey, xargs);
    surveyXargs(survey, xargs, { span, readsFind: xargs === find.xargs });
  }
  surveyPrimaries(survey);
  surveyStructure(survey);
  surveyLeading(survey);
  surveyStarts(survey);
  return survey;
}

/** The same, and what goes wrong with find's companions. */
export function surveyFind(find: PlacedFind, from: SystemName, target: Dialect): Survey {
  const survey = surveyAlone(find, from, target);
  for (const command of find.error ? [] : find.companions) {
    const notes = surveyCommand(command, target, from);
    // A companion that cannot be mended does not keep find from being mended.
    const mend: Mend = (draft) => {
      const patch = attempt(() => patchCommand(command, notes));
      const warnings = patch instanceof FindcError ? patch.diagnostics : patch.warnings;
      if (!(patch instanceof FindcError))
        draft.edits.adopt(command.commandSpan, patch.edits.finish());
      for (const found of warnings)
        draft.warn(
          found.severity === "error"
            ? warning("unportable-tool", found.message, found.span, found.hint)
            : found,
        );
    };
    survey.findings.push(...notes.findings.map((finding) => ({ ...finding, mend })));
  }
  return survey;
}

/** Mends all that was noted of one command, or throws a refusal. */
export function patchCommand(command: PlacedCommand, notes: Notes<Patch>): Patch {
  const patch = new Patch(notes, command);
  for (const mend of new Set(notes.findings.map((finding) => finding.mend))) mend(patch);
  const xargs = readXargs(command);
  if (xargs) guardPlaceholder(patch, command.script, xargs);
  return patch;
}
