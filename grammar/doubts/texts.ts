// Text in a step that is taken more literally than it looks.
import { warning, type Diagnostic } from "../diagnostics.ts";
import { FIELD_NAMES, literalOf, type Regex, type Span } from "../ir/index.ts";
import { nodesIn } from "../literals/regexes.ts";
import { cite } from "../messages.ts";
import { insertion, stringIn, textAt, type Reading } from "./reading.ts";

/** `move to "archive"` gives the first entry that name, and fails for the others. */
export function oneDestination({ search, source, leaves }: Reading): Diagnostic[] {
  return leaves.flatMap(([step]) => {
    if (!("destination" in step)) return [];
    const path = literalOf(step.destination.template);
    if (path === undefined || /\/$|[^/.]\.\w+$|\\[1-9]/.test(path)) return [];
    const { where, limit } = search;
    const isOneName = where.kind === "glob" && where.globs.flat().length === 1;
    const isOne = limit?.count === 1 || (isOneName && where.globs[0]?.[0]?.kind === "text");
    if (isOne && !/(?:^|\/)\.*$/.test(path)) return [];
    const { span } = step.destination;
    const message = `Every entry would get the one name ${cite(textAt(source, span).slice(1, -1))}`;
    const hint = "End it with `/` to mean a directory.";
    return warning("one-destination", message, span, hint, insertion(span.end - 1, "/"));
  });
}

export function textInReplacement({ source, leaves }: Reading): Diagnostic[] {
  return leaves.flatMap(([step]) => {
    if (!("replacement" in step)) return [];
    const span = stringIn(source, step.span);
    if (!span) return [];
    const text = step.replacement.filter((part) => typeof part === "string").join("\n");
    const regex = step.kind === "rename" ? step.regex : step.needle;
    const usesGroups = step.replacement.some((part) => typeof part === "object" && "index" in part);
    if (regex.kind === "regex" && !usesGroups && namesGroup(text, regex))
      return dollarGroup(source, span);
    return step.kind === "rename" ? notAName(text, span) : [];
  });
}

function namesGroup(text: string, { tree }: Regex): boolean {
  const [, digit] = /\$([1-9])(?!\d)/.exec(text) ?? [];
  return nodesIn(tree).some((node) => node.kind === "group" && String(node.index) === digit);
}

function dollarGroup(source: string, span: Span): Diagnostic {
  const replacement = textAt(source, span).replace(/\$([1-9])/g, "\\$1");
  const message = "`$1` is plain text here: a group is `\\1`";
  const hint = `Write ${cite(replacement)}.`;
  return warning("text-in-replacement", message, span, hint, { span, replacement });
}

function notAName(text: string, span: Span): Diagnostic[] {
  const field = FIELD_NAMES.find((name) => text.includes(`{${name}}`));
  if (!field && !text.includes("/")) return [];
  const message = field
    ? `\`{${field}}\` is plain text here: \`rename\` has no fields`
    : "A name cannot hold `/`, so this fails for every entry that it matches";
  const hint = 'Use `move`, as in `move to "{parent}/{stem}.txt"`.';
  return [warning("text-in-replacement", message, span, hint)];
}
