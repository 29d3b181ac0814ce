import { type Diagnostic, error, FindcError } from "../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../grammar/ir/index.ts";
import { emitScript } from "../../targets/typescript/index.ts";
import { emitShell, languageOf } from "../compile.ts";
import { prepare } from "../prepare.ts";
import { withImport } from "../suggest.ts";

/** A file that has no search yet is unfinished, not wrong. */
const UNFINISHED = new Set(["empty-source", "no-search"]);

function attempt(source: string, work: () => readonly Diagnostic[]): readonly Diagnostic[] {
  try {
    return work();
  } catch (thrown) {
    const failure = withImport(thrown, source);
    if (failure instanceof FindcError) return failure.diagnostics;
    // One query that trips the compiler must not end the editor's server.
    return [error("internal-error", `findc failed on this source: ${String(failure)}`, NO_SPAN)];
  }
}

/** All that compiling would report. Each query is compiled alone, so that one refusal hides no other. */
export function problemsOf(source: string, target: string): Diagnostic[] {
  const language = languageOf(target);
  const found = attempt(source, () => {
    const { queries, isLibrary, warnings } = prepare(source, {}, language !== undefined);
    const emitted = queries.flatMap((query) =>
      attempt(source, () =>
        language
          ? emitScript([query], { language, isLibrary }).warnings
          : emitShell({ queries: [query], isLibrary }, target).warnings,
      ).map((problem) => (problem.span.end > 0 ? problem : { ...problem, span: query.span })),
    );
    return [...warnings, ...emitted];
  });
  // A fault in a `let` comes up once for each use.
  const distinct = new Map(found.map((problem) => [JSON.stringify(problem), problem]));
  return [...distinct.values()].filter(({ code }) => !UNFINISHED.has(code));
}
