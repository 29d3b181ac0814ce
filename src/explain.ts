import { FindcError } from "../grammar/diagnostics.ts";
import { printSearch } from "../grammar/index.ts";
import { describePlan } from "../targets/shell/index.ts";
import { type CompileOptions, emitShell, languageOf } from "./compile.ts";
import type { Prepared, PreparedQuery } from "./prepare.ts";

const indented = (text: string): string => text.trimEnd().replace(/^(?=.)/gm, "  ");
const section = (title: string, ...bodies: readonly string[]): string =>
  [`${title}:`, ...bodies.map(indented)].join("\n");

function targetSection(query: PreparedQuery, target: string, options: CompileOptions): string {
  if (languageOf(target))
    return section(
      target,
      "The runner walks the tree itself, and makes the tests in the order above.",
    );
  try {
    const { code, notes, warnings, plans } = emitShell(
      { queries: [query], isLibrary: false },
      target,
      options,
    );
    const reasons = [
      ...plans.flatMap(describePlan).map((text) => `- plan: ${text}`),
      ...notes.map(({ text }) => `- ${text}`),
      ...warnings.map(({ message }) => `- warning: ${message}`),
    ];
    return section(target, code, ...reasons);
  } catch (failure) {
    if (!(failure instanceof FindcError) || failure.exitCode !== 3) throw failure;
    return section(target, `refused: ${failure.message}`);
  }
}

/** Each query as written, after each pass that changed it, and on each target with the reasons. */
export function explain(
  { queries }: Prepared,
  targets: readonly string[],
  options: CompileOptions = {},
): string {
  const sections = queries.flatMap((query) => [
    section(
      query.name === undefined ? "as written" : `${query.name}, as written`,
      printSearch(query.written.search),
    ),
    ...query.passes.map(({ pass, description, search }) =>
      section(`after ${pass} (${description})`, printSearch(search)),
    ),
    ...targets.map((target) => targetSection(query, target, options)),
  ]);
  return `${sections.join("\n\n")}\n`;
}
