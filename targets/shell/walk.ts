import { and, FILE_TYPES, type FileType, type Search } from "../../grammar/ir/index.ts";
import { answerOn, isAnchor, overlap, selfPattern, type Start } from "./starts.ts";
import { any, type Operand, primary } from "./syntax/operands.ts";
import { Refusal, type Unit } from "./unit.ts";

/** Options that a test needs outside the expression. */
export type FindOption = "-E" | "-regextype" | "-H";

/** One run of find, and what is known of the entries at some point in its expression. */
export interface Walk {
  readonly unit: Unit;
  readonly search: Search;
  readonly starts: readonly Start[];
  readonly options: Set<FindOption>;
  /** The types that an entry can have here. */
  readonly types: readonly FileType[];
  /** Depths that an entry can have here. */
  readonly depths: { readonly min: number; readonly max: number };
  /** The entries of all start paths have been merged into one list. */
  readonly isMerged?: boolean;
  /** Its output goes into a pipeline, whose status is not its own. */
  readonly isPiped?: boolean;
  /** Standard output is a list of paths for a later stage, so commands must write elsewhere. */
  readonly isListing?: boolean;
}

export function walkOf(unit: Unit, search: Search, starts: readonly Start[]): Walk {
  return {
    unit,
    search,
    starts,
    options: new Set(),
    types: FILE_TYPES,
    depths: { min: 0, max: Infinity },
  };
}

/** The start paths, for something that has to tell from a path which of them it is under. */
export function distinctStarts({ unit, starts, search, isMerged }: Walk): readonly Start[] {
  if (!overlap(starts)) return starts;
  if (!isMerged) unit.choose("findPerStart");
  const reason =
    "once their entries are in one list, a path does not tell which start path it came from";
  throw new Refusal(
    "start paths that may lie inside one another, with steps that depend on them",
    reason,
    search.span,
  );
}

/** The start paths that can themselves reach the steps. */
export function matchingStarts({ starts, search, depths, types }: Walk): Start[] {
  if (depths.min > 0) return [];
  const wanted = and({ kind: "type", types, span: search.span }, search.where);
  return starts.filter((start) => answerOn(start, wanted) !== false);
}

/** The start paths that reach the steps, and may be links that were followed. */
export function followedStarts(walk: Walk): Start[] {
  return walk.search.follow === "nothing"
    ? []
    : matchingStarts(walk).filter((start) => !isAnchor(start));
}

/** True of those start paths themselves. */
export function isOneOf(walk: Walk, starts: readonly Start[]): Operand {
  if (starts.length > 0) {
    walk.unit.requirePosix("telling a start path from the entries below it", walk.search.span);
    distinctStarts(walk);
  }
  return any(
    starts.map((start) => ({
      ...primary(),
      words: () => ["-path", selfPattern(walk.unit, start)],
      shell: (script) => `[ ${script.path} = ${script.quote(start.word)} ]`,
    })),
  );
}

export const isStart = (walk: Walk): Operand =>
  isOneOf(walk, walk.depths.min > 0 ? [] : walk.starts);
