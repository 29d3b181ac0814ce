import type { Span } from "../../grammar/ir/index.ts";
import { type Finding, findingsOf, isSafe } from "./check.ts";
import { type CheckOptions, inspect, type Inspection } from "./inspect.ts";
import { applyEdits, type Edit, overlap, spanAround } from "./text/edits.ts";
import type { Excerpt } from "./text/excerpt.ts";

export interface FixOptions extends CheckOptions {
  /** Also give each trap the meaning that was likely intended. */
  readonly unsafe?: boolean;
}

export interface FixResult {
  readonly text: string;
  /** How many findings were mended. */
  readonly fixed: number;
  /** What is still wrong with the new text. */
  readonly findings: Finding[];
}

/** A round mends one thing in each command, and no command has nearly this many. */
const MOST_ROUNDS = 32;

/** One mend for each command that does not overlap another, as edits to the text given. */
function nextRound({ file, verdicts }: Inspection, unsafe: boolean): [readonly Edit[], number] {
  const taken: Span[] = [];
  const byScript = new Map<Excerpt, Edit[]>();
  let count = 0;
  for (const { find, excerpt, problems } of verdicts) {
    const earlier = byScript.get(excerpt) ?? [];
    for (const problem of problems) {
      const { edits } = problem;
      const written = edits?.length && (unsafe || isSafe(problem)) && excerpt.write(edits);
      if (!edits || !written) continue;
      const reach = spanAround([excerpt.locate(find.span), ...written.map(({ span }) => span)]);
      if (taken.some((span) => overlap(span, reach))) break;
      taken.push(reach);
      earlier.push(...edits);
      byScript.set(excerpt, earlier);
      count += problems.filter((other) => other.edits === edits).length;
      break;
    }
  }
  const written = [...byScript].flatMap(([excerpt, edits]) => excerpt.write(edits) ?? []);
  return [file.write(written) ?? [], count];
}

/** Mends what `check` finds. Text that cannot be parsed comes back as it is. */
export function fix(text: string, options: FixOptions = {}): FixResult {
  let inspection = inspect(text, options);
  let fixed = 0;
  for (let round = 0; round < MOST_ROUNDS && inspection.failures.length === 0; round++) {
    const [edits, count] = nextRound(inspection, options.unsafe ?? false);
    const mended = applyEdits(text, edits);
    if (mended === text) break;
    const next = inspect(mended, options);
    if (next.failures.length > 0) break;
    [text, inspection, fixed] = [mended, next, fixed + count];
  }
  return { text, fixed, findings: findingsOf(text, inspection, options.file) };
}
