import { error, FindcError, type Diagnostic } from "../grammar/diagnostics.ts";
import { LIMITS } from "../grammar/index.ts";
import { NO_SPAN } from "../grammar/ir/index.ts";
import { has, resolveDialect, type SystemName } from "../targets/dialects/index.ts";
import { importFind } from "./import/index.ts";
import { failuresOn, inferDialect, systemNamed, type Inference } from "./translate/inference.ts";
import { attempt, reject } from "./reader/meaning/failures.ts";
import { isRejection, readLeniently } from "./reader/meaning/primary.ts";
import { idlePrune, readerFor } from "./reader/meaning/reader.ts";
import { applyEdits } from "./translate/edits.ts";
import { caveatsOf, limitsOf, rewrite, surveyFind } from "./translate/index.ts";
import { readScript } from "./reader/syntax/script.ts";
import type { PlacedFind } from "./reader/syntax/types.ts";

export interface ImportOptions {
  /** The system that the command was written for. Inferred if absent. */
  readonly from?: string;
}

export interface TranslateOptions extends ImportOptions {
  /** One shell target, or several with commas. The default is `portable`. */
  readonly target?: string;
}

export interface Converted {
  readonly code: string;
  readonly warnings: Diagnostic[];
  /** What each find command was read as, when `from` was not given. */
  readonly inferred: Inference[];
  /** Rare differences that hold for any command of this kind, and belong to none of its words. */
  readonly notes: string[];
}

function findsIn(command: string): readonly [PlacedFind, ...PlacedFind[]] {
  if (command.length > LIMITS.sourceBytes)
    throw new FindcError([error("too-large", "a command is limited to 4 MiB", NO_SPAN)]);
  const { invocations, failure } = readScript(command);
  if (failure) throw new FindcError([failure]);
  const [first, ...others] = invocations;
  if (first) return [first, ...others];
  const hint = `give the whole command, as in "find . -name '*.c'"`;
  throw new FindcError([error("no-find-command", "there is no find command here", NO_SPAN, hint)]);
}

/** Throws unless the command would run: on the system named, or else in part on each of several. */
function systemOf(find: PlacedFind, from: string | undefined, inferred: Inference[]): SystemName {
  if (find.error) throw new FindcError([find.error]);
  if (from === undefined) inferred.push(inferDialect(find));
  const system = systemNamed(from ?? inferred.at(-1)?.name ?? "gnu");
  const [failure] = from === undefined ? [] : failuresOn(find, system);
  if (failure) reject(failure.message, failure, "leave --from out to have the dialect inferred");
  for (const primary of find.primaries) {
    const outcome = attempt(() => readLeniently(primary, readerFor(find, system)));
    if (isRejection(outcome)) throw outcome;
  }
  const prune = idlePrune(find);
  if (prune && has(system, "-delete refuses -prune"))
    reject(
      "-delete turns -prune off, so GNU find refuses the two together",
      prune,
      "use -exec rm -f {} +",
    );
  return system;
}

/** The same shell text, with each find command in it changed as little as the targets allow. */
export function translate(command: string, options: TranslateOptions = {}): Converted {
  const target = resolveDialect(options.target ?? "portable");
  const warnings: Diagnostic[] = [];
  const inferred: Inference[] = [];
  const notes = new Set<string>();
  const systems = findsIn(command).map((find) => systemOf(find, options.from, inferred));

  // From the last to the first, since one command may stand inside a word of an earlier one.
  let code = command;
  let finds: readonly PlacedFind[] = findsIn(code);
  for (const [index, system] of [...systems.entries()].reverse()) {
    const find = finds[index];
    if (!find) continue;
    const survey = surveyFind(find, system, target);
    const result = rewrite(survey);
    const isNew = ({ message }: Diagnostic): boolean =>
      !result.warnings.some((given) => given.message === message);
    warnings.unshift(...result.warnings, ...caveatsOf(survey).filter(isNew));
    for (const limit of limitsOf(survey)) notes.add(limit);
    code = applyEdits(code, result.edits);
    const changed = result.edits[0]?.span.start ?? Infinity;
    const reaches = ({ span, commandSpan, companions }: PlacedFind): boolean =>
      [span, commandSpan, ...companions.map((tool) => tool.commandSpan)].some(
        ({ end }) => end > changed,
      );
    if (finds.slice(0, index).some(reaches)) finds = findsIn(code);
  }
  return { code, warnings, inferred, notes: [...notes] };
}

/** The query that does what the find command does. */
export function importCommand(command: string, options: ImportOptions = {}): Converted {
  const [find, ...others] = findsIn(command);
  const second = others.find(({ span }) => span.start >= find.span.end);
  if (second) reject("there is more than one find command here", second, "import one at a time");
  const inferred: Inference[] = [];
  return { ...importFind(find, systemOf(find, options.from, inferred)), inferred };
}
