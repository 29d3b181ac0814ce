import type { PlacedCommand, PlacedFind, Script as Reading } from "../reader/index.ts";
import type { Subject } from "./judge.ts";
import type { Script } from "./script.ts";
import { contains } from "./text/edits.ts";
import { spanOf } from "./text/syntax.ts";

/** Without a command's output or a `touch`, no tool outside a pipeline can serve a find. */
export const MAY_SERVE = /\$\(|`|\btouch\s/;

/** The tools that make a value for one of find's tests, as `date` does in `since=$(date …)`. */
function makersFor(
  find: PlacedFind,
  script: Script,
  tools: readonly PlacedCommand[],
): PlacedCommand[] {
  const pieces = find.primaries.flatMap(({ args, exec }) =>
    exec ? [] : args.flatMap((word) => word.pieces),
  );
  const names = pieces.flatMap((piece) => (piece.kind === "opaque" && piece.variable) || []);
  if (names.length === 0 || tools.length === 0) return [];
  const values = names.flatMap((name) =>
    script.variables
      .valuesOf(name)
      .filter(({ end }) => end <= find.span.start)
      .slice(-1),
  );
  return tools.filter((tool) => values.some((value) => contains(spanOf(value), tool.span)));
}

/** The tools that make the file which `-newer` compares with, as `touch -d … ref` does. */
function touchersFor(find: PlacedFind, tools: readonly PlacedCommand[]): PlacedCommand[] {
  const files = find.primaries.flatMap(({ name, args }) => (/newer$/.test(name) ? args : []));
  return tools.filter(
    ({ program, words, span }) =>
      program === "touch" &&
      span.end <= find.span.start &&
      files.some(({ source }) => source === words.at(-1)?.source),
  );
}

/** The commands of a script to judge. Each tool that serves a find is judged with it, and once. */
export function subjectsOf(
  { invocations, commands }: Reading,
  script: Script,
  checksTools: boolean,
): Subject[] {
  let tools = commands;
  const finds = invocations.map((find) => {
    const serving = [...makersFor(find, script, tools), ...touchersFor(find, tools)];
    if (serving.length === 0) return find;
    tools = tools.filter((tool) => !serving.includes(tool));
    return { ...find, companions: [...serving, ...find.companions] };
  });
  return checksTools ? [...finds, ...tools] : finds;
}
