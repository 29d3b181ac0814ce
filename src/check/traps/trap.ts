import type { Span } from "../../../grammar/ir/index.ts";
import type { Dialect } from "../../../targets/dialects/index.ts";
import type { Invocation } from "../invocations.ts";
import type { RuleCode } from "../rules.ts";
import type { Edit } from "../text/edits.ts";
import type { Variables } from "../variables.ts";

export interface Setting {
  /** The system that the command was written for. */
  readonly from: Dialect;
  readonly target: Dialect;
  readonly variables: Variables;
}

/** Something wrong with one command. Offsets are into its script. */
export interface Problem {
  readonly rule: RuleCode;
  readonly message: string;
  readonly span: Span;
  /** For a trap, what the author most likely meant. */
  readonly edits?: readonly Edit[];
  /** The edits keep the meaning only under an assumption. */
  readonly isInexact?: boolean;
}

export type Trap = (find: Invocation, setting: Setting) => Iterable<Problem>;
