import { FindcError, type Diagnostic } from "../../grammar/diagnostics.ts";
import type { Span } from "../../grammar/ir/index.ts";
import { resolveDialect, type SystemName } from "../../targets/dialects/index.ts";
import { attempt, UNKNOWN_VALUE } from "../reader/meaning/failures.ts";
import { FIXED_YEAR } from "../reader/meaning/times.ts";
import { type PlacedCommand, type PlacedFind, quote, readScript } from "../reader/index.ts";
import type { Problem as Difference } from "../translate/findings.ts";
import { judgeCommand, rewrite, surveyFind } from "../translate/index.ts";
import { failuresOn, inferDialect } from "../translate/inference.ts";
import { type Place, systemsFor } from "./places/place.ts";
import type { Problem } from "./problem.ts";
import type { RuleCode } from "./rules.ts";
import { applyEdits, contains, type Edit, overlap, replace, slice } from "./text/edits.ts";
import type { Variables } from "./variables.ts";

/** A rewrite that kept the meaning would build these mistakes in, where no rule could see them. */
const HIDDEN_BY_REWRITING: readonly RuleCode[] = ["size-rounding", "prune-ignored"];
/** Warnings that leave a rewrite exact. Any other makes it a suggestion. */
const HARMLESS = {
  toTell: [
    "process-per-entry",
    "slash-dropped",
    "vanished-entries",
    "batch-split",
    "entered-by-path",
    "long-paths",
    "value-in-format",
    "date-value",
  ],
  /** They are findings of their own, or concern what no tree is likely to hold. */
  toPassOver: [
    "empty-input",
    "idle-prune",
    UNKNOWN_VALUE,
    "newline-in-name",
    "future-times",
    "batch-limit",
  ],
};
/** The warning that says why one tool of the pipeline is left as it is. */
const TOOL_LEFT = "unportable-tool";
const SHELLCHECK_MISSING_START = 2185;

type Mend = Pick<Problem, "edits" | "isExact" | "notes">;

const dialectOf = (systems: readonly SystemName[]) => resolveDialect([...new Set(systems)].join());

/** The system that a command was written for. One that runs only on BSDs was written for them. */
export function originOf(find: PlacedFind, place: Place): SystemName {
  const systems = systemsFor(place, "find");
  const bsds = resolveDialect("bsd").systems;
  const isNative = place.every(({ reason }) => reason) && systems.every((s) => bsds.includes(s));
  const native = isNative && systems.find((system) => failuresOn(find, system).length === 0);
  return native || inferDialect(find).name;
}

/** Whether the primary at `span` is portable with the values that the script gives its variables. */
function isSoundAsSet(
  find: PlacedFind,
  { span, code, systems }: Difference,
  from: SystemName,
  variables: Variables,
): boolean {
  if (code !== "unknown-value" && code !== "different-meaning") return false;
  const isArgument = find.primaries.some(
    (node) => node.role === "test" && contains(node.span, span),
  );
  const words = find.words.filter((word) => word.value === undefined && contains(span, word.span));
  const filled = words.map((word) => {
    const values = word.pieces.map((piece) => {
      if (piece.kind === "text") return piece.text;
      return piece.variable && !piece.modifier ? variables.onlyValue(piece.variable) : undefined;
    });
    return replace(word.span, values.includes(undefined) ? word.source : quote(values.join("")));
  });
  if (!isArgument || filled.every(({ replacement }, index) => replacement === words[index]?.source))
    return false;
  const [alone] = readScript(`find . ${applyEdits(find.script, filled, span)}`).invocations;
  const changesSyntax =
    find.options.length > 0 ||
    find.primaries.some(({ name }) => name === "-regextype" || name === "-daystart");
  return (
    !changesSyntax &&
    !!alone &&
    !alone.error &&
    surveyFind(alone, from, dialectOf(systems)).findings.length === 0
  );
}

const refused = ({ message }: Diagnostic): Mend => ({ notes: [`no rewrite: ${message}`] });

function mendOf(edits: readonly Edit[], all: readonly Diagnostic[]): Mend {
  const warnings = all.filter(({ code }) => code !== TOOL_LEFT);
  const refusal = warnings.find(
    ({ severity, code }) =>
      severity === "error" || code === FIXED_YEAR || (code === UNKNOWN_VALUE && edits.length === 0),
  );
  if (refusal) return refused(refusal);
  const told = warnings.filter(({ code }) => !HARMLESS.toPassOver.includes(code));
  const isHarmless = ({ code }: Diagnostic) => HARMLESS.toTell.includes(code);
  const notes = told.map(
    (found) => `${isHarmless(found) ? "" : "no exact rewrite: "}${found.message}`,
  );
  return { edits, isExact: told.every(isHarmless), notes };
}

/** A limit that moves by less than a minute, or by a small part of a size. */
const SLIGHT_LIMIT = /^-(?:[acm]min\s|size\s+["']?[-+]\d\d)/;

function problemOf(difference: Difference, mend: Mend, script: string): Problem {
  const { code, message, span, systems, effect } = difference;
  const isRounding = code === "different-meaning" && SLIGHT_LIMIT.test(slice(script, span));
  return {
    rule: code,
    message,
    span,
    systems,
    isSlight: code === UNKNOWN_VALUE || isRounding,
    ...(code === "missing-start-path" && { shellcheck: SHELLCHECK_MISSING_START }),
    ...(effect !== "unknown" && mend),
  };
}

/** The program of the pipeline that the span lies in. */
function programAt(find: PlacedFind, span: Span): string {
  const calls = [
    ...find.primaries.map(({ exec }) => exec?.command),
    ...find.pipeline.map(({ xargs }) => xargs?.command),
    ...find.companions,
  ];
  const call = calls.find((candidate) =>
    candidate?.words.some((word) => word.span.start <= span.start && span.start <= word.span.end),
  );
  return call?.program ?? "find";
}

/** Each problem carries the one rewrite that mends them all. */
export function portabilityOfFind(
  find: PlacedFind,
  from: SystemName,
  place: Place,
  variables: Variables,
  traps: readonly Problem[],
): Problem[] {
  if (find.error || place.length === 0) return [];
  // A machine can have GNU's find beside BusyBox's sed, so each program has targets of its own.
  const targets = ["find", "sed", "grep", "cp"].map((program) => systemsFor(place, program));
  const obstacles = traps.filter(({ rule }) => HIDDEN_BY_REWRITING.includes(rule));
  const differences = [...new Set(targets.map(String))]
    .flatMap((target) =>
      surveyFind(find, from, resolveDialect(target)).findings.filter(
        ({ span }) => String(systemsFor(place, programAt(find, span))) === target,
      ),
    )
    .filter((difference) => !obstacles.some((trap) => overlap(trap.span, difference.span)))
    .filter((difference) => !isSoundAsSet(find, difference, from, variables));
  if (differences.length === 0) return [];
  if (obstacles.length > 0)
    return differences.map((difference) => problemOf(difference, {}, find.script));

  const result = attempt(() => rewrite(surveyFind(find, from, dialectOf(targets.flat()))));
  const { edits, warnings } =
    result instanceof FindcError ? { edits: [], warnings: result.diagnostics } : result;
  const atFault = differences.map(({ span }) => programAt(find, span));
  const isWhole = atFault.includes("find") || new Set(targets.map(String)).size === 1;
  const needed = edits.filter(({ span }) => isWhole || atFault.includes(programAt(find, span)));
  const mend = mendOf(needed, warnings);
  return differences.map((difference) => {
    const left = warnings.find(
      ({ code, span }) => code === TOOL_LEFT && contains(span, difference.span),
    );
    const isNews = left && left.message !== difference.message;
    return problemOf(difference, isNews ? refused(left) : mend, find.script);
  });
}

export function portabilityOfTool(
  command: PlacedCommand,
  from: SystemName | undefined,
  place: Place,
): Problem[] {
  const target = dialectOf(systemsFor(place, command.program ?? ""));
  const { problems, rewrite: result } = judgeCommand(command, target, from);
  const mend =
    "refusal" in result ? mendOf([], [result.refusal]) : mendOf(result.edits, result.warnings);
  return problems.map((difference) => problemOf(difference, mend, command.script));
}
