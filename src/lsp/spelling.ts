import { FindcError } from "../../grammar/diagnostics.ts";
import { bind, parseCondition, parseProgram } from "../../grammar/index.ts";
import type { Expression, Program, Query, Span } from "../../grammar/ir/index.ts";
import { parseSyntax } from "../../grammar/syntax/recovery.ts";
import { isToken, type Syntax } from "../../grammar/syntax/tree.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";
import { emitCommand, respeller } from "../../targets/shell/index.ts";
import { DEFAULT_TARGET, languageOf } from "../compile.ts";
import { optimize } from "../optimizer/index.ts";
import { codeBlock } from "./markdown.ts";
import { encloses } from "./ranges.ts";

interface Subject {
  readonly source: string;
  /** Absent while the source has an error. */
  readonly program: Program | undefined;
  readonly target: string;
}

/** The result, or the reason why there is none. */
function attempt<Result>(work: () => Result): Result | FindcError {
  try {
    return work();
  } catch (failure) {
    if (failure instanceof FindcError) return failure;
    throw failure;
  }
}

function testsIn(node: Syntax): Syntax[] {
  if (node.rule === "test" || node.rule === "reference") return [node];
  return node.children.flatMap((child) => (isToken(child) ? [] : testsIn(child)));
}

/** Read from its own text, so that a mistake elsewhere in the source does not matter. */
function testAt(source: string, span: Span): Expression | undefined {
  const read = attempt(() => {
    const { tree, respelled } = parseSyntax(source);
    const typed = ({ span: own }: Syntax): Span => respelled?.typedSpan(own) ?? own;
    const tests = tree ? testsIn(tree).filter((test) => encloses(typed(test), span)) : [];
    const [first, last] = [tests[0], tests.at(-1)];
    return (
      first &&
      last &&
      parseCondition((respelled?.text ?? source).slice(first.span.start, last.span.end))
    );
  });
  return read instanceof FindcError ? undefined : read;
}

function withDefaults(query: Query): Query {
  const defaults = query.parameters.flatMap(({ name, default: value }) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return bind(query, Object.fromEntries(defaults));
}

/** The condition as operands of find, under the start paths of the query that it stands in. */
function spellCondition(where: Expression, query: Query | undefined, target: string): string {
  const [plain] = parseProgram("entries").program.queries;
  if (!plain) return "";
  const { starts, follow } = (query ?? plain).search;
  const alone = withDefaults({
    ...(query ?? plain),
    search: { ...plain.search, starts, follow, where },
  });
  const { search } = optimize(alone.search, { optimize: false });
  const speller = respeller(search, resolveDialect(target));
  const { text } = speller.spell(search.where);
  const leading = speller.leadingOptions();
  const before = leading.length > 0 ? ["find", ...leading, "…"] : [];
  return [...before, ...speller.expressionOptions(), text].join(" ");
}

function spellQuery(query: Query, target: string): string {
  const bound = withDefaults(query);
  const { search } = optimize(bound.search);
  return emitCommand({ ...bound, search }, resolveDialect(target)).code;
}

/** What the condition at the span compiles to; for any other place, what its whole search does. */
export function describeSpelling(
  { source, program, target: chosen }: Subject,
  span: Span,
  condition = testAt(source, span),
): string[] {
  // A module is mostly runtime, which would tell nothing about one word.
  const target = languageOf(chosen) ? DEFAULT_TARGET : chosen;
  const query = program?.queries.find((one) => encloses(one.span, span));
  const operands = condition && attempt(() => spellCondition(condition, query, target));
  if (typeof operands === "string")
    return [`By itself, for \`${target}\`:`, codeBlock("sh", operands)];
  // Some tests are spelled only with statements before the command.
  const command = query && attempt(() => spellQuery(query, target));
  if (command instanceof FindcError) return [codeBlock("text", command.message)];
  return command ? [`The whole search, for \`${target}\`:`, codeBlock("sh", command)] : [];
}
