import { error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import { fieldsOf, leavesOf, type Search, type Span } from "../../grammar/ir/index.ts";

export function unsupported(construct: string, span: Span): never {
  const message = `a module cannot express ${construct}`;
  throw new FindcError([error("unsupported", message, span)], EXIT.refused);
}

export function refuseUnsupported(search: Search): void {
  if (search.git) unsupported("`from git`", search.git.span);
  if (search.exceptFirst) unsupported("`except first`", search.exceptFirst.span);
  for (const { human, span } of leavesOf(search).flatMap(fieldsOf))
    if (human) unsupported("`{size:human}`", span);
}
