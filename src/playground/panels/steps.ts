import { printSearch } from "../../../grammar/index.ts";
import type { OptimizerStep } from "../../optimizer/index.ts";
import type { Prepared, PreparedQuery } from "../../prepare.ts";
import { codeBlock, prose } from "../code.ts";
import { type Child, element, fill, part } from "../dom.ts";

function describeStep({ pass, description, search }: OptimizerStep): HTMLElement {
  const heading = element("p", "", element("strong", "", pass), " ", ...prose(description));
  return element("li", "", heading, codeBlock(printSearch(search), "findc"));
}

function describeQuery({ name, passes }: PreparedQuery, isLibrary: boolean): Child[] {
  return [
    isLibrary && element("h3", "", name ?? "The unnamed search"),
    passes.length > 0
      ? element("ol", "passes", ...passes.map(describeStep))
      : element("p", "quiet", "No pass changes this query."),
  ];
}

/** While the query has an error, the last steps stay and are faded. */
export function showSteps(prepared: Prepared | undefined, isBlank: boolean): void {
  const panel = part("steps", HTMLElement);
  panel.classList.toggle("stale", !prepared);
  if (prepared) {
    fill(
      panel,
      prepared.queries.flatMap((query) => describeQuery(query, prepared.isLibrary)),
    );
  } else if (isBlank || !panel.hasChildNodes()) {
    fill(panel, [element("p", "quiet", "The steps appear once the query compiles.")]);
  }
}
