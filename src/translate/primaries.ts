import { FindcError, warning } from "../../grammar/diagnostics.ts";
import { not } from "../../grammar/ir/index.ts";
import { accepts, has, type SystemName } from "../../targets/dialects/index.ts";
import { isSameShape } from "../optimizer/equality.ts";
import { attempt } from "../reader/meaning/failures.ts";
import { hasSizeUnit } from "../reader/meaning/numbers.ts";
import {
  acceptsPrimary,
  isRejection,
  readLeniently,
  readPrimary,
} from "../reader/meaning/primary.ts";
import { readerFor, type Reader } from "../reader/meaning/reader.ts";
import { flavourAt } from "../reader/meaning/tests.ts";
import { roundingOf } from "../reader/meaning/times.ts";
import { ancestorsOf } from "../reader/syntax/tree.ts";
import type { Piece, PlacedFind, Primary } from "../reader/syntax/types.ts";
import type { Draft } from "./draft.ts";
import type { Mend, Survey } from "./findings.ts";
import { mendPrimary } from "./mend-primary.ts";
import { isRegex, mendRegexes } from "./regexes.ts";

const isAge = ({ name }: Primary): boolean => /^-[acmB](?:time|min)$/.test(name);

/** Reads each primary as each target would, and notes where that fails or gives another meaning. */
export function surveyPrimaries(survey: Survey): void {
  for (const primary of survey.find.primaries) {
    const mend: Mend = isRegex(primary) ? mendRegexes : (draft) => mendPrimary(draft, primary);
    const isMissing = survey.note({
      code: "unsupported-primary",
      span: primary.word.span,
      effect: "fails",
      on: (system) => !acceptsPrimary(system, primary),
      message: (systems) =>
        /^-(?:readable|writable|executable|[ac]newer)$/.test(primary.name)
          ? `${primary.name} is missing, or gives other answers, on ${systems}`
          : `there is no ${primary.name} on ${systems}`,
      mend: primary.name === "-regextype" ? mendRegexes : mend,
    });
    // What -exec means on each system is a matter of structure, which is surveyed apart.
    if (!isMissing && !primary.exec) surveyMeaning(survey, primary, mend);
  }
}

function surveyMeaning(survey: Survey, primary: Primary, mend: Mend): void {
  const { find, from, target } = survey;
  const { span } = primary;
  const source = [primary.word, ...primary.args].map((word) => word.source).join(" ");
  const readerOn = (system: SystemName): Reader => readerFor(find, system);
  const intended = attempt(() => readLeniently(primary, readerOn(from)));
  const outcomes = new Map(
    target.systems.map((system) => [system, attempt(() => readPrimary(primary, readerOn(system)))]),
  );
  const reasonOn = (system: SystemName): string | undefined => {
    const outcome = outcomes.get(system);
    return isRejection(outcome) ? outcome.diagnostics[0]?.message : undefined;
  };

  // What no find accepts is a mistake, not a matter of portability.
  if (isRejection(intended)) return;
  for (const reason of new Set(target.systems.flatMap((system) => reasonOn(system) ?? []))) {
    survey.note({
      code: "unportable-argument",
      span,
      effect: "fails",
      on: (system) => reasonOn(system) === reason,
      message: (systems) => `${source} does not work on ${systems}: ${reason}`,
      mend,
    });
  }

  const differs = (system: SystemName): boolean => {
    const outcome = outcomes.get(system);
    if (outcome instanceof FindcError || intended instanceof FindcError) return false;
    if (isSameShape(outcome, intended)) return false;
    // In `-mtime +7 ! -mtime -8`, the second test settles what the first leaves open.
    const next = isAge(primary) && from !== system && negatedAfter(find, primary);
    const second = next && attempt(() => not(readPrimary(next, readerOn(system))));
    return roundingOf(from, primary.name) !== "down" || !isSameShape(second, intended);
  };
  const message = (systems: string): string =>
    `${source} finds other entries on ${systems} than on ${from}: ${differenceIn(primary)}`;
  const isKnown = survey.note({
    code: "different-meaning",
    span,
    effect: "differs",
    on: differs,
    message,
    mend,
  });
  if (isKnown || target.systems.some(reasonOn)) return;

  const doubt = (systems: string): string =>
    `findc cannot tell whether ${source} means the same on ${systems}: ${differenceIn(primary)}`;
  survey.note({
    code: "unknown-value",
    span,
    effect: "unknown",
    on: (system) =>
      hidesDifference(primary, readerOn(from), readerOn(system), intended instanceof FindcError),
    message: doubt,
    mend: (draft: Draft) => draft.warn(warning("unknown-value", doubt("every target"), span)),
  });
}

function negatedAfter({ expression }: PlacedFind, primary: Primary): Primary | undefined {
  const parent = ancestorsOf(expression, primary).at(-1);
  if (parent?.kind !== "and") return undefined;
  const next = parent.operands[parent.operands.indexOf(primary) + 1];
  return next?.kind === "not" && next.operand.kind === "primary" ? next.operand : undefined;
}

function differenceIn(primary: Primary): string {
  const { name } = primary;
  if (name === "-size") return "each find has its own units for sizes, and rounds them its own way";
  if (isAge(primary)) return "each find has its own units for ages, and rounds them its own way";
  if (isRegex(primary)) return "each find has its own regex syntax";
  if (name === "-perm") return "each find reads modes in its own way";
  if (/^-newer.t$/.test(name)) return "each find reads its own forms of dates";
  return "a [ that is never closed, or a final \\, matches itself on some and nothing on others";
}

const mayHoldAnything = (piece: Piece | undefined): boolean =>
  piece?.kind === "opaque" && piece.origin !== "arithmetic";

/** Whether an argument that could not be read in full may hold a spelling that the two read apart. */
function hidesDifference(primary: Primary, from: Reader, to: Reader, isUnread: boolean): boolean {
  const { name } = primary;
  const pieces = primary.args[0]?.pieces ?? [];
  const [hidesSign, hidesUnit] = [mayHoldAnything(pieces[0]), mayHoldAnything(pieces.at(-1))];
  const apart = (fact: Parameters<typeof has>[1]): boolean =>
    has(from.system, fact) !== has(to.system, fact);
  if (from.system === to.system) return false;
  if (isRegex(primary)) {
    const [ours, theirs] = [from, to].map((reader) => attempt(() => flavourAt(primary, reader)));
    return isUnread && !isSameShape(ours, theirs);
  }
  if (name === "-size") {
    const roundsApart =
      hasSizeUnit(primary) && !primary.args[0]?.source.replace(/["']$/, "").endsWith("c");
    const unitsDiffer = [..."bkM"].some(
      (unit) => accepts(from.system, "size", unit) !== accepts(to.system, "size", unit),
    );
    return hidesUnit ? unitsDiffer : hidesSign && roundsApart && apart("size units round up");
  }
  if (isAge(primary)) {
    const roundsApart = roundingOf(from.system, name) !== roundingOf(to.system, name);
    const losesUnits =
      has(from.system, "-mtime units") && apart("-mtime units") && name.endsWith("time");
    return (hidesSign && roundsApart) || (hidesUnit && losesUnits);
  }
  if (name === "-perm") return hidesSign && (apart("-perm /") || apart("-perm +"));
  return /^-newer.t$/.test(name) && pieces.some(mayHoldAnything) && apart("ISO dates");
}
