import { warning, type Diagnostic } from "../diagnostics.ts";
import {
  childrenOf,
  junction,
  literalOf,
  type Expression,
  type Glob,
  type GlobSubject,
  type Span,
} from "../ir/index.ts";
import { globTest } from "../literals/globs.ts";
import { formsOf, hasTwoForms, inEveryForm, namesTwoForms } from "../literals/normalization.ts";
import { parameterOf } from "../literals/strings.ts";
import { fail } from "../messages.ts";
import * as t from "../syntax/tokens.ts";
import { hasWord, nodeOf, nodesOf, tokenOf, type Syntax } from "../syntax/tree.ts";
import type { Context } from "./context.ts";

/** The `ignoring` phrase of a pattern or a `contains` that has this word. */
const ignoring = (node: Syntax, word: "case" | "normalization"): Syntax | undefined =>
  nodesOf(node, "leniency").find((phrase) => hasWord(phrase, word));

export function lowerPattern(
  node: Syntax,
  subject: GlobSubject | undefined,
  context: Context,
): Expression {
  const pattern = nodeOf(node, "pattern");
  const token = tokenOf(pattern, t.Quoted, t.Variable);
  const [ignoreCase, span] = [ignoring(pattern, "case") !== undefined, node.span];
  const anyForm = ignoring(pattern, "normalization");
  if (token.tokenType === t.Variable) {
    if (anyForm) refuseValue(anyForm.span);
    const value = parameterOf(context.mention(token), "pattern");
    const globs = [[{ kind: "pattern", value } as const]];
    return { kind: "glob", subject: subject ?? "name", globs, ignoreCase, span };
  }
  const test = globTest(context.string(token), subject, ignoreCase, span);
  if (!anyForm && !/[^\0-\x7f]/.test(token.image)) return test;
  const globs = globsIn(test);
  const varies = globs.some(hasTwoForms);
  const hasSet = globs.flat().some((part) => part.kind === "set" && namesTwoForms(part));
  if (!anyForm) {
    if (varies && !hasSet) context.report(oneFormOnly(pattern.span));
    return test;
  }
  if (hasSet) {
    const message = "A set matches one code point, and a decomposed letter is several";
    fail("bad-pattern", message, t.spanOf(token), "Write alternatives: `{é,è}` for `[éè]`.");
  }
  if (!varies && globs.flat().some(({ kind }) => kind === "value")) refuseValue(anyForm.span);
  return withEveryForm(test);
}

export function lowerContains(node: Syntax, context: Context): Expression {
  const { span } = node;
  const token = tokenOf(node, t.Quoted, t.Variable, t.Regex);
  const needle = context.needle(token, "text", ignoring(node, "case") !== undefined);
  const anyForm = ignoring(node, "normalization");
  if (!anyForm) return { kind: "contains", needle, span };
  const text = needle.kind === "literal" ? literalOf(needle.text) : undefined;
  if (needle.kind === "regex" || text === undefined) return refuseValue(anyForm.span);
  const tests = formsOf(text).map((form): Expression => {
    return { kind: "contains", needle: { ...needle, text: form ? [form] : [] }, span };
  });
  return junction("or", tests);
}

const globsIn = (test: Expression): readonly Glob[] =>
  test.kind === "glob" ? test.globs : childrenOf(test).flatMap(globsIn);

function withEveryForm(test: Expression): Expression {
  if (test.kind === "glob") return { ...test, globs: inEveryForm(test.globs, test.span) };
  return "operands" in test ? { ...test, operands: test.operands.map(withEveryForm) } : test;
}

function refuseValue(span: Span): never {
  const message = "`ignoring normalization` works on quoted text, not on a parameter or a regex";
  return fail("bad-pattern", message, span, "Write the text out, or drop these two words.");
}

function oneFormOnly(span: Span): Diagnostic {
  const message = "Unicode has two ways to store this text, Macs use both, and this matches one";
  const fix = { span: { start: span.end, end: span.end }, replacement: " ignoring normalization" };
  return warning("one-unicode-form", message, span, "Add `ignoring normalization`.", fix);
}
