import type { Span } from "../../grammar/ir/index.ts";
import type { SystemName } from "../../targets/dialects/index.ts";
import type { RuleCode } from "./rules.ts";
import type { Edit } from "./text/edits.ts";

/** Something wrong with one pipeline. Offsets are into its script. */
export interface Problem {
  readonly rule: RuleCode;
  readonly message: string;
  readonly span: Span;
  /** The systems that it goes wrong on, if not on all. */
  readonly systems?: readonly SystemName[];
  /** It is a warning, whatever its rule says. */
  readonly isMild?: boolean;
  /** It seldom does harm here, so it is reported only on request. */
  readonly isSlight?: boolean;
  /** The number of ShellCheck's rule for the same trap. */
  readonly shellcheck?: number;
  readonly edits?: readonly Edit[];
  /** The edits keep the meaning. Otherwise they are a guess at what was meant. */
  readonly isExact?: boolean;
  /** What the edits cost or assume, or why there are none. */
  readonly notes?: readonly string[];
}
