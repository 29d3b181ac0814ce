import { FindcError, warning, type Diagnostic, type Fix } from "../../grammar/diagnostics.ts";
import type { Dialect, SystemName } from "../../targets/dialects/index.ts";
import { refuse } from "../reader/meaning/failures.ts";
import { idlePrune } from "../reader/meaning/reader.ts";
import type { Call, PlacedFind, Primary } from "../reader/syntax/types.ts";
import { readGrep } from "../reader/tools/grep.ts";
import { Draft } from "./draft.ts";
import { Survey } from "./findings.ts";
import { surveyGrep } from "./grep.ts";
import { surveyLeading } from "./leading.ts";
import { surveyPrimaries } from "./primaries.ts";
import { surveySed } from "./sed.ts";
import { surveyStat } from "./stat.ts";
import { surveyStructure } from "./structure.ts";
import { guardPlaceholder, runsOnEmpty, surveyXargs } from "./xargs.ts";
import { list } from "./task.ts";

/** Everything that goes wrong on the targets, in the order in which it is mended: inside out. */
export function surveyFind(find: PlacedFind, from: SystemName, target: Dialect): Survey {
  const survey = new Survey(find, from, target);
  if (find.error) return survey;
  for (const primary of find.primaries) surveyTool(survey, primary.exec?.command, primary);
  for (const stage of find.pipeline) {
    surveyTool(survey, stage.xargs?.command);
    if (stage.xargs) surveyXargs(survey, stage, stage.xargs);
  }
  surveyPrimaries(survey);
  surveyStructure(survey);
  surveyLeading(survey);
  return survey;
}

function surveyTool(survey: Survey, call: Call | undefined, exec?: Primary): void {
  if (!call) return;
  const grep = readGrep(call);
  if (grep) surveyGrep(survey, call, grep, exec);
  else if (call.program === "sed") surveySed(survey, call);
  else if (call.program === "stat") surveyStat(survey, call, exec);
}

/** Mends all that the survey found, or throws a refusal. */
export function rewrite(survey: Survey): { edits: Fix[]; warnings: Diagnostic[] } {
  const { find, findings } = survey;
  if (find.error) throw new FindcError([find.error]);
  const prune = idlePrune(find);
  if (prune) {
    const message =
      "-delete turns -prune off: GNU find refuses the two together, and others delete what was to be spared";
    refuse(message, prune, "use -exec rm -f {} +, or write -depth out");
  }
  const draft = new Draft(survey);
  for (const mend of new Set(findings.map((finding) => finding.mend))) mend(draft);
  for (const { xargs } of find.pipeline) if (xargs) guardPlaceholder(draft, xargs);
  settleEmptyInput(draft);
  return { edits: draft.finish(), warnings: draft.warnings };
}

/** `-r` can stop an xargs from running on no input, but nothing can make one run. */
function settleEmptyInput({ task, edits, warnings }: Draft): void {
  for (const { xargs } of task.find.pipeline) {
    if (!xargs) continue;
    const runs = runsOnEmpty(xargs, task.from);
    const others = task.target.systems.filter((system) => runsOnEmpty(xargs, system) !== runs);
    if (others.length === 0) continue;
    if (!runs && task.allAccept("xargs", "-r")) edits.after(xargs.name.span, "-r");
    else {
      const message = `when nothing is found, xargs ${runs ? "does not run" : "runs"} its command on ${list(others)}`;
      warnings.push(warning("empty-input", message, xargs.name.span, "with -r it runs on none"));
    }
  }
}
