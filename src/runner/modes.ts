// What `--dry-run`, `--confirm` and `--json` cannot do for a query.
import { error, EXIT, FindcError, warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import {
  isLeaf,
  leavesOf,
  NO_SPAN,
  someExpression,
  traitsOf,
  type Search,
  type Span,
  type Step,
} from "../../grammar/ir/index.ts";
import type { Mode } from "../../targets/typescript/scope.ts";

function refuse(span: Span): never {
  const message =
    "--confirm cannot list the changes, since this depends on what an earlier step does";
  const hint = "run the steps as two queries";
  throw new FindcError([error("unsupported", message, span, hint)], EXIT.refused);
}

interface Past {
  readonly hasChanged: boolean;
  readonly hasRun: boolean;
}

/** Refuses a choice that would be made on files which, in a real run, a step has changed by then. */
function checkForeseeable(steps: readonly Step[], past: Past): Past {
  for (const step of steps) {
    if (step.kind === "when") {
      const isLive = someExpression(
        step.condition,
        (node) => isLeaf(node) && traitsOf(node).readsLiveState,
      );
      if (isLive && past.hasChanged) refuse(step.condition.span);
      const [a, b] = [checkForeseeable(step.then, past), checkForeseeable(step.otherwise, past)];
      past = { hasChanged: a.hasChanged || b.hasChanged, hasRun: a.hasRun || b.hasRun };
      continue;
    }
    if (step.kind === "replace" && past.hasRun) refuse(step.span);
    const { changesFiles, runs } = traitsOf(step);
    const hasRun = past.hasRun || runs !== "never";
    past = { hasRun, hasChanged: past.hasChanged || hasRun || changesFiles };
  }
  return past;
}

/** Throws if the mode cannot keep its promise for this search. */
export function checkMode(search: Search, mode: Mode): Diagnostic[] {
  if (mode === "real") return [];
  if (mode === "confirm") checkForeseeable(search.steps, { hasChanged: false, hasRun: false });
  return leavesOf(search)
    .filter(({ kind }) => kind === "succeeds")
    .map(({ span }) =>
      mode === "confirm"
        ? warning(
            "confirm-runs-test",
            "this command runs before the question, to make the list",
            span,
          )
        : warning(
            "dry-run-assumes",
            "a dry run does not run this command, and takes it to succeed",
            span,
          ),
    );
}

export function checkJson(search: Search): void {
  const prints = leavesOf(search).some(
    (leaf) => traitsOf(leaf).writes === "each" && !("to" in leaf && leaf.to),
  );
  if (prints) return;
  const message = "--json gives the entries that reach a `print`, and this query has none";
  throw new FindcError([error("bad-call", message, NO_SPAN, "add `print` as a step")]);
}
