import { warning, type Diagnostic } from "../diagnostics.ts";
import { conditionsOf, someExpression, type Span } from "../ir/index.ts";
import { nodesOf, required, type Syntax } from "../syntax/tree.ts";
import { mayChangeFiles, textAt, type Reading } from "./reading.ts";

/** `"*.log" or "*.tmp" and old delete` deletes every log. */
export function mixedOperators({ search, source, leaves, unbracketed }: Reading): Diagnostic[] {
  if (unbracketed.size === 0) return [];
  if (!leaves.some(([leaf]) => mayChangeFiles(leaf))) return [];
  const found = new Set<Syntax>();
  for (const condition of conditionsOf(search)) {
    someExpression(condition, (node) => {
      const written = unbracketed.get(node);
      if (written) found.add(written);
      return false;
    });
  }
  return [...found].map((condition) => describe(condition, source));
}

function describe(condition: Syntax, source: string): Diagnostic {
  const { span } = condition;
  const bracket = (parts: readonly Span[]): string => {
    let [text, position] = ["", span.start];
    for (const part of parts) {
      text += `${source.slice(position, part.start)}(${textAt(source, part)})`;
      position = part.end;
    }
    return text + source.slice(position, span.end);
  };
  const alternatives = nodesOf(condition, "conjunction");
  const joined = alternatives.filter(({ children }) => children.length > 1);
  const [first, last] = [required(alternatives[0]), required(alternatives.at(-1))];
  const asRead = bracket(joined.map((one) => one.span));
  const message = "`and` binds tighter than `or`, and this search changes files";
  // A lone `and` at either end usually belongs to all the alternatives.
  if (joined.length > 1 || (joined[0] !== first && joined[0] !== last)) {
    const hint = "Put parentheses around each `and`, if that is what you mean.";
    return warning("and-beside-or", message, span, hint, { span, replacement: asRead });
  }
  const start = required(nodesOf(first, "operand").at(-1)).span.start;
  const end = required(nodesOf(last, "operand")[0]).span.end;
  const replacement = bracket([{ start, end }]);
  const [read, meant] = [asRead, replacement].map((text) => `\`${text.replace(/\s+/g, " ")}\``);
  const hint =
    asRead.length > 200 ? "Add parentheses." : `It is read as ${read}. Write that, or ${meant}.`;
  return warning("and-beside-or", message, span, hint, { span, replacement });
}
