import { error, warning } from "../diagnostics.ts";
import { literalOf, type Parameter, type ParameterDeclaration } from "../ir/index.ts";
import { readDate } from "../literals/dates.ts";
import { readMode } from "../literals/modes.ts";
import { wholeNumber } from "../literals/numbers.ts";
import { closest, fail } from "../messages.ts";
import { checkValue, declare, hasOwnSyntax, labelOf, naming } from "../parameters.ts";
import { printMoment } from "../print/values.ts";
import { Numeral, Quoted, Variable, spanOf } from "../syntax/tokens.ts";
import { nodesOf, tokenOf, tokensOf, type Syntax } from "../syntax/tree.ts";
import { numeralOf, type Context } from "./context.ts";

export function checkUses(uses: readonly Parameter[], context: Context): void {
  const first = new Map<string, Parameter>();
  for (const use of uses.filter(({ type }) => hasOwnSyntax(type))) {
    const { type } = first.get(use.name) ?? use;
    if (type === use.type) first.set(use.name, use);
    else {
      const message = `${labelOf(use.name)} is a ${use.type} here, but a ${type} earlier`;
      context.report(error("conflicting-types", message, use.span, "Use two parameters."));
    }
  }
}

/** A named query's parameters, typed by their uses. */
export function lowerDeclarations(
  query: Syntax,
  uses: readonly Parameter[],
  context: Context,
): ParameterDeclaration[] {
  const used = new Map(declare(uses).map((use) => [use.name, use]));
  const declared = new Map<string, ParameterDeclaration>();
  for (const node of nodesOf(query, "parameter")) {
    context.attempt(() => {
      const { name, span } = context.mention(tokenOf(node, Variable));
      if (declared.has(name)) fail("duplicate-parameter", `$${name} is declared twice`, span);
      const declaration = { name, type: used.get(name)?.type ?? "text", span };
      declared.set(name, declaration);
      declared.set(name, { ...declaration, ...lowerDefault(node, declaration, context) });
      if (!used.has(name))
        context.report(warning("unused-parameter", `$${name} is never used`, span));
    });
  }
  for (const { name, span } of used.values()) {
    if (declared.has(name) || /^\d/.test(name)) continue;
    const meant = closest(name, declared.keys());
    const hint = meant
      ? `Did you mean \`$${meant}\`?`
      : `Add it after the query's name, as \`($${name})\`. In a string, a plain \`$\` is \`\\$\`.`;
    const fix = meant ? { span, replacement: `$${meant}` } : undefined;
    const message = `The query does not declare $${name}`;
    context.report(error("undeclared-parameter", message, span, hint, fix));
  }
  return [...declared.values()];
}

function lowerDefault(
  node: Syntax,
  { name, type }: ParameterDeclaration,
  context: Context,
): { default?: string } {
  const token = tokensOf(node)[2];
  if (!token) return {};
  const span = spanOf(token);
  const value =
    token.tokenType === Quoted
      ? literalOf(context.text(token, "text"))
      : token.tokenType === Numeral
        ? numeralOf(token)
        : token.image.replace(/\s+/g, " ");
  if (value === undefined)
    fail("bad-parameter", "A default cannot hold a parameter", span, "A plain `$` is `\\$`.");
  naming([{ name, span }], () => {
    checkValue(value, type, span);
    // Compiled code takes whole numbers, and a default is passed to it like any other value.
    if (type === "number") wholeNumber(value, span);
  });
  if (type === "path" && /^~(?:\/|$)/.test(value)) {
    const message = "A value is data, so this `~` is not the home directory";
    context.report(warning("not-expanded", message, span, `Write \`in "~/$${name}"\` instead.`));
  }
  // Compiled code knows fewer spellings than the parser does.
  if (type === "mode") return { default: readMode(value, span).toString(8) };
  return { default: type === "date" ? printMoment(readDate(value, span), span) : value };
}
