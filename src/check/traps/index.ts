import type { PlacedFind } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import { oneSided } from "./alternatives.ts";
import { deleteNeedsEmpty, deletesStart } from "./deletion.ts";
import { actionBeforeTests } from "./order.ts";
import { neverMatches, unquotedPattern } from "./patterns.ts";
import { pruneIgnored, prunePrints, rmWithoutPrune } from "./prune.ts";
import { sizeRounding } from "./size.ts";
import { splitNames } from "./splitting.ts";
import { unguardedStart } from "./starts.ts";
import { closedPipe, hiddenFailure } from "./status.ts";
import type { Setting, Trap } from "./trap.ts";
import { xargsEmptyInput, xargsSplitsNames } from "./xargs.ts";

/** In the order in which they are mended: the expression's shape before what is piped from it. */
const TRAPS: readonly Trap[] = [
  unquotedPattern,
  neverMatches,
  sizeRounding,
  actionBeforeTests,
  oneSided,
  prunePrints,
  pruneIgnored,
  deleteNeedsEmpty,
  deletesStart,
  rmWithoutPrune,
  unguardedStart,
  hiddenFailure,
  splitNames,
  closedPipe,
  xargsSplitsNames,
  xargsEmptyInput,
];

export function trapsIn(find: PlacedFind, setting: Setting): Problem[] {
  if (find.error) {
    if (setting.script.facts.isFragment) return [];
    // A variable that splits may hold the words that seem to be missing.
    if (find.words.some((word) => word.splits && word !== find.starts[0] && !isBraces(word)))
      return [];
    const { message, hint, span } = find.error;
    return [{ rule: "invalid-command", span, message: hint ? `${message}; ${hint}` : message }];
  }
  return TRAPS.flatMap((trap) => [...trap(find, setting)]);
}

const isBraces = ({ pieces }: PlacedFind["words"][number]) =>
  pieces.every((piece) => piece.kind === "text" || piece.origin === "braces");
