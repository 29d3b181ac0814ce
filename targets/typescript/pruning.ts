import { error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import { hasEffects, type Step } from "../../grammar/ir/index.ts";

/** Where the steps run after the walk, the walk itself needs what they would prune. */
export function pruningSteps(steps: readonly Step[]): Step[] {
  return steps.flatMap((step): Step[] => {
    const { span } = step;
    if (step.kind === "prune") return [step];
    if (step.kind === "delete" && step.recursive) {
      const condition = {
        kind: "compare",
        measure: "depth",
        operator: ">",
        amount: 0,
        span,
      } as const;
      return [{ kind: "when", condition, then: [{ kind: "prune", span }], otherwise: [], span }];
    }
    if (step.kind !== "when") return [];
    const [then, otherwise] = [pruningSteps(step.then), pruningSteps(step.otherwise)];
    if (then.length + otherwise.length === 0) return [];
    if (!hasEffects(step.condition)) return [{ ...step, then, otherwise }];
    const message =
      "these steps run after the walk, so `succeeds` cannot decide which directories are entered";
    const hint = "move the test to `where` or `skip`";
    throw new FindcError([error("unsupported", message, step.condition.span, hint)], EXIT.refused);
  });
}
