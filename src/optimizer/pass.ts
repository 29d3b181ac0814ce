import type { Diagnostic } from "../../grammar/diagnostics.ts";
import type { Search } from "../../grammar/ir/index.ts";

export type Warn = (diagnostic: Diagnostic) => void;

/** A rewrite that changes nothing in what a search prints, leaves or returns. */
export interface Pass {
  readonly name: string;
  /** One line, for `findc explain`. */
  readonly description: string;
  readonly run: (search: Search, warn: Warn) => Search;
}
