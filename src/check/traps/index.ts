import { resolveDialect } from "../../../targets/dialects/index.ts";
import type { Invocation } from "../invocations.ts";
import { oneSided } from "./alternatives.ts";
import { actionBeforeTests } from "./order.ts";
import { neverMatches, unquotedPattern } from "./patterns.ts";
import { pruneIgnored, prunePrints, rmWithoutPrune } from "./prune.ts";
import { sizeRounding } from "./size.ts";
import { unguardedStart } from "./starts.ts";
import type { Problem, Trap } from "./trap.ts";
import { xargsEmptyInput, xargsSplitsNames } from "./xargs.ts";
import type { Systems } from "../systems.ts";
import type { Variables } from "../variables.ts";

/** In the order in which they are mended: the expression's shape before what is piped from it. */
const TRAPS: readonly Trap[] = [
  unquotedPattern,
  neverMatches,
  sizeRounding,
  actionBeforeTests,
  oneSided,
  prunePrints,
  pruneIgnored,
  rmWithoutPrune,
  unguardedStart,
  xargsSplitsNames,
  xargsEmptyInput,
];

export function trapsIn(find: Invocation, systems: Systems, variables: Variables): Problem[] {
  if (find.error) {
    // A variable that splits may hold the words that seem to be missing.
    if (find.words.some((word) => word.splits && word !== find.starts[0] && !isBraces(word)))
      return [];
    const { message, hint, span } = find.error;
    return [{ rule: "invalid-command", span, message: hint ? `${message}; ${hint}` : message }];
  }
  const from = resolveDialect(systems.from ?? find.dialect.name);
  return TRAPS.flatMap((trap) => [
    ...trap(find, { from, target: systems.targetDialect, variables }),
  ]);
}

const isBraces = ({ pieces }: Invocation["words"][number]) =>
  pieces.every((piece) => piece.kind === "text" || piece.origin === "braces");
