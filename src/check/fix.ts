import type { Span } from "../../grammar/ir/index.ts";
import { type Finding, findingsOf, whyUntouchable } from "./check.ts";
import { inspect, type Inspection } from "./inspect.ts";
import type { CheckOptions, Surroundings } from "./options.ts";
import { applyEdits, type Edit, overlap, spanAround } from "./text/edits.ts";
import type { Excerpt } from "./text/excerpt.ts";

export interface FixOptions extends CheckOptions {
  /** Also give each trap the meaning that was likely intended. */
  readonly unsafe?: boolean;
}

export interface FixResult {
  readonly text: string;
  /** How many commands were rewritten. */
  readonly fixed: number;
  /** What is still wrong with the new text. */
  readonly findings: Finding[];
}

/** A command inside another waits a round, and none is nested nearly this deep. */
const MOST_ROUNDS = 8;

/** The mend of each command that does not overlap another, as edits to the text given. */
function nextRound({ file, verdicts }: Inspection, unsafe: boolean): [readonly Edit[], number] {
  const taken: Span[] = [];
  const byScript = new Map<Excerpt, Edit[]>();
  for (const { subject, excerpt, mend } of verdicts) {
    const { edits = [] } = mend(unsafe) ?? {};
    const written = edits.length > 0 && excerpt.write(edits);
    if (!written) continue;
    const reach = spanAround([excerpt.locate(subject.span), ...written.map(({ span }) => span)]);
    if (taken.some((span) => overlap(span, reach))) continue;
    taken.push(reach);
    byScript.set(excerpt, [...(byScript.get(excerpt) ?? []), ...edits]);
  }
  const written = [...byScript].flatMap(([excerpt, edits]) => excerpt.write(edits) ?? []);
  return [file.write(written) ?? [], taken.length];
}

/** The mended text, and what is found in it. */
export function mended(
  text: string,
  options: FixOptions,
  around: Surroundings,
): Omit<FixResult, "findings"> & { inspection: Inspection } {
  let inspection = inspect(text, options, around);
  let fixed = 0;
  const isFaulty = inspection.verdicts.some(({ problems }) => problems.length > 0);
  const rounds = isFaulty && !whyUntouchable(inspection, around) ? MOST_ROUNDS : 0;
  for (let round = 0; round < rounds; round++) {
    const [edits, count] = nextRound(inspection, options.unsafe ?? false);
    const changed = applyEdits(text, edits);
    if (changed === text) break;
    const next = inspect(changed, options, around);
    const lost = (name: "failures" | "unread") => next[name].length > inspection[name].length;
    if (lost("failures") || lost("unread")) break;
    [text, inspection, fixed] = [changed, next, fixed + count];
  }
  return { text, fixed, inspection };
}

/** Mends what `check` finds. Text that is generated, or cannot be parsed, comes back as it is. */
export function fix(source: string, options: FixOptions = {}): FixResult {
  const { text, fixed, inspection } = mended(source, options, {});
  return { text, fixed, findings: findingsOf(text, inspection, options, {}) };
}
