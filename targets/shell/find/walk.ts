import { FILE_TYPES, type FileType, junction, type Search } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { test } from "../sh/statements.ts";
import { any, type Operand, primary } from "./operands.ts";
import { answerOn, isAnchor, overlap, selfPattern, type Start } from "./starts.ts";

/** Options that a test needs outside the expression. */
export type FindOption = "-E" | "-regextype" | "-H";

/** One run of find, and what is known of the entries at some point in its expression. */
export interface Walk {
  readonly context: Context;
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

export function walkOf(context: Context, search: Search, starts: readonly Start[]): Walk {
  return {
    context,
    search,
    starts,
    options: new Set(),
    types: FILE_TYPES,
    depths: { min: 0, max: Infinity },
  };
}

/** The start paths, for something that has to tell from a path which of them it is under. */
export function distinctStarts({ context, starts, search, isMerged }: Walk): readonly Start[] {
  if (!overlap(starts)) return starts;
  if (!isMerged) context.need("findPerStart");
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
  const wanted = junction("and", [{ kind: "type", types, span: search.span }, search.where]);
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
    walk.context.requirePosix("telling a start path from the entries below it", walk.search.span);
    distinctStarts(walk);
  }
  return any(
    starts.map((start) => ({
      ...primary("-path", selfPattern(walk.context, start)),
      shell: ({ entry }) => test(entry, "=", start.word),
    })),
  );
}

export const isStart = (walk: Walk): Operand =>
  isOneOf(walk, walk.depths.min > 0 ? [] : walk.starts);

/** What no path of this walk holds, so that it can mark a place in a line. */
export function markFor({ starts }: Walk): string {
  const isTidy = starts.every(({ literal }) => literal !== undefined && !/^\/$|\/\//.test(literal));
  return isTidy ? "//" : "////";
}

/** Whether every path that comes here has a slash before its name. */
export const hasSlashes = ({ starts, depths, types }: Walk): boolean =>
  depths.min > 0 ||
  starts.every((start) =>
    isAnchor(start) ? !types.includes("directory") : start.literal?.includes("/"),
  );

const SHARED = /^(\/private)?(\/var)?\/tmp$|^\/dev\/shm$|^\/Users\/Shared$|^\/var\/lock$/;

/** Whether a start path is one that everybody can write to. */
export const hasSharedStart = ({ starts }: Pick<Walk, "starts">): boolean =>
  starts.some(({ literal }) => SHARED.test(literal ?? ""));
