import {
  actionsOf,
  childrenOf,
  isEffect,
  memoized,
  operandsOf,
  type Expression,
  type Search,
  type Step,
} from "../../grammar/ir/index.ts";

type Rewrite = (expression: Expression) => Expression;

export const isPure: (expression: Expression) => boolean = memoized(
  (expression) => !isEffect(expression) && childrenOf(expression).every(isPure),
);

/** Rewrites `skip`, `where` and the condition of every `when`. */
export function mapConditions(search: Search, rewrite: Rewrite): Search {
  const mapSteps = (steps: readonly Step[]): Step[] =>
    steps.map((step) =>
      step.kind === "when"
        ? {
            ...step,
            condition: rewrite(step.condition),
            then: mapSteps(step.then),
            otherwise: mapSteps(step.otherwise),
          }
        : step,
    );
  return {
    ...search,
    skip: rewrite(search.skip),
    where: rewrite(search.where),
    steps: mapSteps(search.steps),
  };
}

/** Rewrites each unbroken run of pure operands, so that nothing moves across an effect. */
export function mapPureRuns(
  operands: readonly Expression[],
  rewrite: (run: readonly Expression[]) => readonly Expression[],
): Expression[] {
  const pieces: (readonly Expression[])[] = [];
  let run: Expression[] = [];
  for (const operand of operands) {
    if (isPure(operand)) run.push(operand);
    else {
      pieces.push(rewrite(run), [operand]);
      run = [];
    }
  }
  return [...pieces, rewrite(run)].flat();
}

/** `where`, cut before its first effect. An entry that fails one of the `filters` leaves no trace. */
export function splitWhere(search: Search): { filters: Expression[]; rest: Expression[] } {
  const operands = operandsOf("and", search.where);
  const firstEffect = operands.findIndex((operand) => !isPure(operand));
  const cut = firstEffect < 0 ? operands.length : firstEffect;
  return { filters: operands.slice(0, cut), rest: operands.slice(cut) };
}

/** `delete recursively` keeps what is skipped, so there `skip` does more than save work. */
export function deletesRecursively(search: Search): boolean {
  return actionsOf(search).some((action) => action.kind === "delete" && action.recursive);
}

/** Whether adding to `skip` what cannot match is both safe and a saving. */
export function canSkipMore(search: Search): boolean {
  const { min } = search.depth;
  // find cannot prune above its -mindepth or under -depth, and an emulation costs more than it saves.
  const walks = !search.locate && !search.git;
  const prunes = walks && typeof min === "number" && min <= 1 && !search.childrenFirst;
  return prunes && isPure(search.skip) && !deletesRecursively(search);
}
