import type { Diagnostic } from "../../grammar/diagnostics.ts";
import type { Search } from "../../grammar/ir/index.ts";
import { isSameShape } from "./equality.ts";
import type { Pass } from "./pass.ts";
import { expandLet } from "./passes/expand-let.ts";
import { explicitPrint } from "./passes/explicit-print.ts";
import { flatten } from "./passes/flatten.ts";
import { fold } from "./passes/fold.ts";
import { implyChildrenFirst } from "./passes/imply-children-first.ts";
import { liftDepth } from "./passes/lift-depth.ts";
import { mergeAlternatives } from "./passes/merge-alternatives.ts";
import { narrowTypes } from "./passes/narrow-types.ts";
import { orderTests } from "./passes/order-tests.ts";
import { patternDepth } from "./passes/pattern-depth.ts";
import { pruneToPrefix } from "./passes/prune-to-prefix.ts";
import { skipExcluded } from "./passes/skip-excluded.ts";

/** The passes that settle what a search means. Back ends rely on them. */
export const REQUIRED_PASSES: readonly Pass[] = [explicitPrint, expandLet, implyChildrenFirst];

export const OPTIONAL_PASSES: readonly Pass[] = [
  flatten,
  fold,
  narrowTypes,
  liftDepth,
  patternDepth,
  skipExcluded,
  mergeAlternatives,
  pruneToPrefix,
  orderTests,
];

export interface OptimizerStep {
  readonly pass: string;
  readonly description: string;
  /** The search as the pass left it. */
  readonly search: Search;
}

export interface Optimized {
  readonly search: Search;
  readonly warnings: Diagnostic[];
  /** Only the passes that changed something. */
  readonly steps: OptimizerStep[];
}

export function optimize(search: Search, options: { optimize?: boolean } = {}): Optimized {
  const optional = options.optimize === false ? [] : OPTIONAL_PASSES;
  const warnings: Diagnostic[] = [];
  const steps: OptimizerStep[] = [];
  let current = search;
  for (const { name, description, run } of [...REQUIRED_PASSES, ...optional]) {
    const next = run(current, (diagnostic) => warnings.push(diagnostic));
    if (isSameShape(current, next)) continue;
    steps.push({ pass: name, description, search: next });
    current = next;
  }
  return { search: current, warnings, steps };
}
