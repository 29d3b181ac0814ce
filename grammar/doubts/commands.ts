import { FindcError, warning, type Diagnostic, type Fix } from "../diagnostics.ts";
import { traitsOf, type Leaf, type NodeOf } from "../ir/index.ts";
import { readReplacement } from "../literals/needles.ts";
import { nodesIn } from "../literals/regexes.ts";
import { checkReplaceable } from "../literals/replaceable.ts";
import { cite } from "../messages.ts";
import { printAction } from "../print/actions.ts";
import { insertion, programOf, stringIn, textAt, type Reading } from "./reading.ts";

const hasGroups = (leaf: Leaf): leaf is NodeOf<"matches"> =>
  leaf.kind === "matches" && nodesIn(leaf.regex.tree).some(({ kind }) => kind === "group");

/** `run "mv {path} \1.txt"` moves every file onto `1.txt`. */
export function groupsInCommand({ search, source, leaves }: Reading): Diagnostic[] {
  const test = leaves.map(([leaf]) => leaf).find(hasGroups);
  if (!test) return [];
  return leaves.flatMap(([run]) => {
    const string = (run.kind === "run" || "destination" in run) && stringIn(source, run.span);
    const command = string ? textAt(source, string).slice(1, -1) : "";
    // After a parenthesis it belongs to the command's own regex, as in a sed script.
    const [, reference] = /^[^(]*?([\\$][1-9]|\{[1-9]\})/.exec(command) ?? [];
    const isScript =
      run.kind === "run" && (run.command.kind === "shell" || programOf(run) === "awk");
    if (!reference || (isScript && reference.startsWith("$"))) return [];
    const message = `\`${run.kind}\` knows nothing of the regex's groups, so ${cite(reference)} is the same for every entry`;
    const hint = "To rename by groups, write `rename /REGEX/ to '\\1'`.";
    const move = run.kind === "move" ? `mv {} ${command}` : command;
    const fix = run === search.steps.at(-1) ? asRename(test, move, run) : undefined;
    return warning("group-in-command", message, run.span, hint, fix);
  });
}

/** The `rename` that an `mv` was meant to be, if it is clear where the regex begins in the name. */
function asRename(
  { subject, regex }: NodeOf<"matches">,
  command: string,
  { span }: Leaf,
): Fix | undefined {
  const [, name] = /^mv (?:-\S+ )*\{(?:path)?\} (?:\{parent\}\/)?(\S+)$/.exec(command) ?? [];
  const text = name?.replace(/\{([1-9])\}|(?:\\+|\$)([1-9])/g, "\\$1$2");
  const written = regex.tree.kind === "sequence" ? regex.tree.items : [];
  const lead = written[0]?.kind === "group" ? written[0].body : written[0];
  const takesAll = lead?.kind === "repeat" && lead.body.kind === "any" && lead.max === Infinity;
  const start = { kind: "start" } as const;
  const rest = { kind: "repeat", body: { kind: "any" }, min: 0, max: Infinity } as const;
  const skipped = takesAll ? [start] : lead?.kind === "text" ? [start, rest] : [];
  const items = [...skipped, ...written];
  if (!text || /[{/$'"]/.test(text) || subject !== "name" || items[0]?.kind !== "start")
    return undefined;
  const ending = items.at(-1)?.kind === "end" ? [] : [rest];
  const whole = { ...regex, tree: { kind: "sequence", items: [...items, ...ending] } as const };
  try {
    const replacement = readReplacement([text], whole, span);
    checkReplaceable(whole, replacement, span, "first");
    return { span, replacement: printAction({ kind: "rename", regex: whole, replacement, span }) };
  } catch (problem) {
    if (problem instanceof FindcError) return undefined;
    throw problem;
  }
}

/** `run "wc -l"` waits for input, once for each entry. */
export function runWithoutField({ search, source, leaves }: Reading): Diagnostic[] {
  if (search.limit?.count === 1 || leaves.some(([{ kind }]) => kind === "stop")) return [];
  return leaves.flatMap(([run]) => {
    if (run.kind !== "run" || run.fromParent) return [];
    const parts = traitsOf(run).templates.flat();
    if (parts.some((part) => typeof part !== "string" && part.kind !== "parameter")) return [];
    const string = stringIn(source, run.span);
    const message = "This command is not told the entry, so it does the same thing for each";
    const hint = "Put `{path}` where the path belongs, or `{paths}` for many at once.";
    return warning(
      "no-field",
      message,
      run.span,
      hint,
      string && insertion(string.end - 1, " {path}"),
    );
  });
}
