import type { Span } from "../../grammar/ir/index.ts";
import { isMarkedGenerated } from "./comments/generated.ts";
import { inspect, type Inspection, type Verdict } from "./inspect.ts";
import { isFind } from "./judge.ts";
import type { Mend } from "./mend.ts";
import type { CheckOptions, Surroundings } from "./options.ts";
import type { Problem } from "./problem.ts";
import { type RuleCode, RULES, type Severity } from "./rules.ts";
import { applyEdits, contains, mergeEdits, spanAround } from "./text/edits.ts";
import { lineAt, positionsIn } from "./text/lines.ts";
import { changesFiles } from "./traps/effects.ts";

export interface FindingFix {
  /** True if it keeps the meaning; false if it is a guess at what was meant. */
  readonly safe: boolean;
  /** The command afterwards, as the shell reads it. */
  readonly command: string;
  /** What to replace, as offsets into the text in UTF-16 code units. */
  readonly span: Span;
  /** In the file's own quoting. */
  readonly replacement: string;
}

/** Lines and columns count from 1, and a column is a code point. The end is exclusive. */
export interface FindingProblem {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly rule: RuleCode;
  readonly severity: Severity;
  readonly message: string;
}

/** All that is wrong with one pipeline. Its place, rule and severity are its first problem's. */
export interface Finding extends FindingProblem {
  readonly file: string;
  /** The problems and the notes, as one text. */
  readonly message: string;
  /** The most serious first. */
  readonly problems: readonly FindingProblem[];
  /** Why a system applies, what the fix costs or assumes, or why there is none. */
  readonly notes: readonly string[];
  readonly fix?: FindingFix;
}

function severityOf(problem: Problem, { subject }: Verdict, { rules }: CheckOptions): Severity {
  const chosen = rules?.[problem.rule];
  if (chosen && chosen !== "off") return chosen;
  const { severity, onlyIfDestructive } = RULES[problem.rule];
  const isHarmless = onlyIfDestructive && !(isFind(subject) && changesFiles(subject));
  return problem.isMild || isHarmless ? "warning" : severity;
}

/** The commands that the mend changes: the pipeline, or only some tools in the loop that it feeds. */
function reachOf({ subject, problems }: Verdict, { edits }: Mend): Span {
  const { span } = subject;
  const stages = isFind(subject) ? subject.pipeline.filter(({ call }) => call) : [];
  const commands = isFind(subject)
    ? [span, ...subject.companions.map((tool) => tool.span)]
    : [span];
  const touched = commands.filter((command) => edits.some((edit) => contains(command, edit.span)));
  const reach = spanAround([...touched, ...edits.map((edit) => edit.span)]);
  const end = Math.max(reach.end, ...problems.map((problem) => problem.span.end));
  const isShown = (stage: Span) => stage.start < end;
  const isInPipeline =
    reach.start >= span.start && reach.start <= (stages.at(-1)?.span ?? span).end;
  if (isInPipeline)
    return spanAround([span, reach, ...stages.map((stage) => stage.span).filter(isShown)]);
  // A loop that is rewritten shows whole lines of its body.
  const isLoop =
    isFind(subject) && reach.start < span.start && touched.length < 2 && reach.end > span.end;
  return isLoop ? { ...reach, end: lineAt(subject.script, reach.end).end } : reach;
}

function fixOf(
  source: string,
  { file }: Inspection,
  verdict: Verdict,
  mend: Mend,
): FindingFix | undefined {
  const { excerpt } = verdict;
  const inHost = excerpt.write(mend.edits);
  const inFile = inHost?.length ? file.write(inHost) : undefined;
  if (!inFile) return undefined;
  const command = excerpt.reveal(applyEdits(excerpt.text, mend.edits, reachOf(verdict, mend)));
  return { safe: mend.isSafe, command, ...mergeEdits(source, inFile) };
}

function reasonsFor({ place, problems }: Verdict): string[] {
  const systems = problems.flatMap((problem) => problem.systems ?? []);
  return place.flatMap(({ system, reason, installed }) => {
    const applies =
      systems.includes(system) || (system !== "gnu" && installed?.size && systems.includes("gnu"));
    return applies && reason ? [reason] : [];
  });
}

/** Why nothing in the file may be changed. */
export function whyUntouchable(
  { file, failures }: Inspection,
  around: Surroundings,
): string | undefined {
  if (failures.some(({ rule }) => rule === "unparsable-file"))
    return "a part of this file cannot be parsed";
  const isGenerated = isMarkedGenerated(file.text) || around.isGenerated?.();
  return isGenerated ? "this file is generated, so mend what it is made from" : undefined;
}

export function findingsOf(
  source: string,
  inspection: Inspection,
  options: CheckOptions,
  around: Surroundings,
): Finding[] {
  const positionAt = positionsIn(inspection.file.text);
  const placed = (span: Span) => {
    const [start, end] = [positionAt(span.start), positionAt(span.end)];
    return { ...start, endLine: end.line, endColumn: end.column };
  };
  const finding = (problems: FindingProblem[], notes: string[], fix?: FindingFix): Finding[] => {
    const [first, ...others] = problems;
    if (!first) return [];
    const said = [
      first.message,
      ...others.map(({ message, rule }) => `also, ${message} [${rule}]`),
    ];
    const message = said.join("; ") + notes.map((note) => ` (${note})`).join("");
    return [
      { file: options.file ?? "<text>", ...first, message, problems, notes, ...(fix && { fix }) },
    ];
  };

  const failures = inspection.failures.flatMap(({ span, rule, message }) => {
    const severity = options.rules?.[rule] === "warning" ? "warning" : "error";
    return finding([{ ...placed(span), rule, severity, message }], []);
  });
  const faulty = inspection.verdicts.filter(({ problems }) => problems.length > 0);
  const obstacle = faulty.length > 0 ? whyUntouchable(inspection, around) : undefined;
  const judged = faulty.flatMap((verdict) => {
    const { excerpt } = verdict;
    const problems = verdict.problems
      .toSorted((a, b) => a.span.start - b.span.start)
      .map((problem) => ({
        ...placed(excerpt.locate(problem.span)),
        rule: problem.rule,
        severity: severityOf(problem, verdict, options),
        message: excerpt.reveal(problem.message),
      }))
      .sort((a, b) => a.severity.localeCompare(b.severity));
    const mend = obstacle ? undefined : verdict.mend(true);
    const fix = mend && fixOf(source, inspection, verdict, mend);
    const remarks = obstacle
      ? [`no fix: ${obstacle}`]
      : (mend?.notes ?? verdict.problems.flatMap(({ notes }) => notes ?? []));
    const gap = fix && mend.isPartial ? ["the change shown mends only a part of this"] : [];
    const notes = [...new Set([...reasonsFor(verdict), ...remarks, ...gap])];
    return finding(problems, notes.map(excerpt.reveal), fix);
  });
  return [...failures, ...judged].sort((a, b) => a.line - b.line || a.column - b.column);
}

/**
 * The find commands in a file's text that break where they run, or do not do what they say.
 * Throws `FindcError` only for an unknown `target` or `from`.
 */
export function check(text: string, options: CheckOptions = {}): Finding[] {
  return findingsOf(text, inspect(text, options), options, {});
}
