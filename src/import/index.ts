import { FindcError, warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import { parse, printProgram } from "../../grammar/index.ts";
import { actionsOf } from "../../grammar/ir/index.ts";
import type { SystemName } from "../../targets/dialects/index.ts";
import { attempt, refuse } from "../reader/meaning/failures.ts";
import { readerFor } from "../reader/meaning/reader.ts";
import type { PlacedFind } from "../reader/syntax/types.ts";
import { spanFrom } from "../reader/syntax/words.ts";
import { warnOfCorners } from "./caveats.ts";
import { parameterNamer } from "./parameters.ts";
import { readSearch } from "./search.ts";

export interface Imported {
  readonly code: string;
  readonly warnings: Diagnostic[];
  readonly notes: string[];
}

/** The text of a query that does what the command does on that system. */
export function importFind(find: PlacedFind, from: SystemName): Imported {
  // Where no query can also do what the filters after find do, they are left behind.
  const whole = attempt(() => importWith(find, from, true));
  return whole instanceof FindcError ? importWith(find, from, false) : whole;
}

function importWith(find: PlacedFind, from: SystemName, takesFilters: boolean): Imported {
  const found = new Map<string, Diagnostic>();
  const warn = (diagnostic: Diagnostic): void => {
    found.set(`${diagnostic.code} ${diagnostic.span.start}`, diagnostic);
  };
  const reader = { ...readerFor(find, from), unknown: parameterNamer(find.script, warn), warn };
  const { search, stages } = readSearch(reader, takesFilters);
  warnOfCorners(reader);
  const query = { comment: [], parameters: [], search, span: find.span };
  const code = printProgram({ definitions: [], queries: [query] });

  // The language forbids some of what find allows, such as a step after a batch.
  const fault = parse(code).diagnostics.find(({ severity }) => severity === "error");
  if (fault) refuse(`a query cannot do this: ${fault.message}`, find);
  const runs = actionsOf(search).some(({ kind }) => kind === "run");
  const notes = runs
    ? ["a command that findc run starts gets Node's higher limit on open files"]
    : [];
  return { code, warnings: [...found.values(), ...leftBehind(find, stages)], notes };
}

function leftBehind(find: PlacedFind, stages: number): Diagnostic[] {
  const { script, commandSpan, pipeline } = find;
  const [absorbed, [next, ...later]] = [pipeline.slice(0, stages), pipeline.slice(stages)];
  const redirections = [find, ...absorbed].flatMap((command) => command.redirections);
  const end = (pipeline.at(-1)?.span ?? commandSpan).end;
  const spans = [
    { what: "what stands before find", start: 0, end: find.span.start },
    ...redirections.map(({ span }) => ({ what: "this redirection", ...span })),
    ...(next ? [{ what: "the rest of the pipeline", ...spanFrom(next, later.at(-1)) }] : []),
    { what: "what follows the command", start: end, end: script.length },
  ];
  return spans
    .filter(({ start, end }) => /[^\s;]/.test(script.slice(start, end).replace(/(?:^|\s)#.*/g, "")))
    .map(({ what, start, end }) =>
      warning("left-behind", `the query leaves out ${what}`, { start, end }),
    );
}
