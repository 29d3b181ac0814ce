import { FindcError, warning, type Diagnostic, type Fix } from "../../grammar/diagnostics.ts";
import type { Dialect, SystemName } from "../../targets/dialects/index.ts";
import { attempt, refuse } from "../reader/meaning/failures.ts";
import { idlePrune } from "../reader/meaning/reader.ts";
import type { PlacedCommand, PlacedFind } from "../reader/syntax/types.ts";
import { runsOnEmpty } from "../reader/tools/xargs.ts";
import { putCheapTestsFirst } from "./costs.ts";
import { Draft } from "./draft.ts";
import { guardUnreachable } from "./errors.ts";
import type { Problem, Survey } from "./findings.ts";
import { patchCommand } from "./survey.ts";
import { list } from "./task.ts";
import { surveyCommand } from "./tools/index.ts";
import { guardPlaceholder } from "./tools/xargs.ts";

export { PORTABILITY_CODES, type Problem } from "./findings.ts";
export { caveatsOf, limitsOf } from "./caveats.ts";
export { inferDialect, systemNamed, type Inference } from "./inference.ts";
export { surveyFind } from "./survey.ts";

export interface Rewritten {
  /** In order and apart, with offsets into the script. They mend all the problems at once. */
  readonly edits: Fix[];
  readonly warnings: Diagnostic[];
}

/** Mends all that the survey found, or throws a refusal. */
export function rewrite(survey: Survey): Rewritten {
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
  for (const { xargs } of find.pipeline) if (xargs) guardPlaceholder(draft, find.script, xargs);
  guardUnreachable(draft);
  putCheapTestsFirst(draft);
  settleEmptyInput(draft);
  const edits = draft.finish();
  guardReserved(find, edits);
  return { edits, warnings: draft.warnings };
}

export interface Judgement {
  readonly problems: readonly Problem[];
  readonly rewrite: Rewritten | { readonly refusal: Diagnostic };
}

/** What goes wrong with any one command on the targets, and how to mend it. */
export function judgeCommand(
  command: PlacedCommand,
  target: Dialect,
  from?: SystemName,
): Judgement {
  const notes = surveyCommand(command, target, from);
  const problems = notes.findings
    .map(({ code, span, systems, effect, message }) => ({ code, span, systems, effect, message }))
    .sort((a, b) => a.span.start - b.span.start);
  const patch = attempt(() => patchCommand(command, notes));
  if (!(patch instanceof FindcError))
    return { problems, rewrite: { edits: patch.edits.finish(), warnings: patch.warnings } };
  const [refusal] = patch.diagnostics;
  if (!refusal) throw patch;
  return { problems, rewrite: { refusal } };
}

function guardReserved(find: PlacedFind, edits: readonly Fix[]): void {
  const { reserved, script, commandSpan, wrappers } = find;
  const inside = edits.filter(
    ({ span }) => span.start >= commandSpan.start && span.start <= commandSpan.end,
  );
  const added = reserved.find((text) =>
    inside.some(
      ({ span, replacement }) =>
        replacement.split(text).length > script.slice(span.start, span.end).split(text).length,
    ),
  );
  if (added)
    refuse(
      `the new words would hold ${added}, which ${wrappers[0]?.source} may not pass on as it is`,
      find,
    );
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
