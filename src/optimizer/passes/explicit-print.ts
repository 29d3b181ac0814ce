import { NO_SPAN, type Action } from "../../../grammar/ir/index.ts";
import type { Pass } from "../pass.ts";

const PRINT: Action = {
  kind: "print",
  template: [{ kind: "field", name: "path", span: NO_SPAN }],
  terminator: "\n",
  span: NO_SPAN,
};

export const explicitPrint: Pass = {
  name: "explicit-print",
  description: "a search with no steps prints",
  run: (search) => (search.steps.length > 0 ? search : { ...search, steps: [PRINT] }),
};
