import { EXIT, FindcError, type Diagnostic } from "./diagnostics.ts";
import type { Expression, Program } from "./ir/index.ts";
import { LIMITS, LimitError } from "./limits.ts";
import { lowerCondition } from "./lower/conditions.ts";
import { Context } from "./lower/context.ts";
import { lowerProgram } from "./lower/program.ts";
import type { Respelled } from "./spellings/respelled.ts";
import { advise, canMatch } from "./suggest.ts";
import { isStandIn } from "./syntax/lexer.ts";
import { parseSyntax, type Parsed, type StartRule } from "./syntax/recovery.ts";
import type { Syntax } from "./syntax/tree.ts";

export interface ParseResult {
  /** Absent if there is an error. */
  readonly program: Program | undefined;
  /** In source order, with at most ten errors. */
  readonly diagnostics: Diagnostic[];
  /** After an error, the whole source that was probably meant. */
  readonly suggestion?: string;
}

const isError = ({ severity }: Diagnostic): boolean => severity === "error";

function read<Result>(
  source: string,
  rule: StartRule,
  holes: ReadonlyMap<number, string>,
  lower: (tree: Syntax, parsed: Parsed, context: Context) => Result,
): { result: Result | undefined; diagnostics: Diagnostic[]; respelled?: Respelled | undefined } {
  let context = new Context(holes);
  let respelled: Respelled | undefined;
  const found: Diagnostic[] = [];
  let result: Result | undefined;
  try {
    const parsed = parseSyntax(source, rule);
    found.push(...parsed.errors);
    respelled = parsed.respelled;
    if (respelled) context = new Context(respelled.movedHoles(holes));
    result = parsed.tree && lower(parsed.tree, parsed, context);
  } catch (problem) {
    if (!(problem instanceof LimitError)) throw problem;
    found.push(...problem.diagnostics);
  }
  const isMended = found.length > 0;
  const isReal = ({ span }: Diagnostic): boolean =>
    !isMended || !(isStandIn(span.start) || isStandIn(span.end));
  const all = [
    ...found.map(withinSource(respelled?.text ?? source)),
    ...context.diagnostics.filter(isReal),
  ].map((diagnostic) => respelled?.typedDiagnostic(diagnostic) ?? diagnostic);
  all.sort((a, b) => a.span.start - b.span.start);
  const errors = all.filter(isError).slice(0, LIMITS.errors);
  return errors.length > 0
    ? { result: undefined, diagnostics: errors }
    : { result: respelled ? respelled.typedTree(result) : result, diagnostics: all, respelled };
}

/**
 * The warnings which show that another spelling was misunderstood, as errors: `folders containing "a"`
 * would find nothing, and `in src exclude src/lib` would leave nothing out.
 */
function misreadings(
  program: Program,
  warnings: Diagnostic[],
  { matches }: Respelled,
): Diagnostic[] {
  const isMisread = ({ code, span: { start, end } }: Diagnostic): boolean =>
    code === "time-as-file" ||
    (code === "never-matches" && !canMatch(program)) ||
    (code === "path-repeats-start" &&
      matches.some(({ span }) => span.start <= start && end <= span.end));
  return warnings.filter(isMisread).map((doubt) => ({ ...doubt, severity: "error" }));
}

/** An error next to an earlier repair may point at a stand-in, which has no place of its own. */
function withinSource(source: string): (diagnostic: Diagnostic) => Diagnostic {
  const clamp = (offset: number): number => Math.min(Math.abs(Math.ceil(offset)), source.length);
  return (diagnostic) => {
    const { fix, ...rest } = diagnostic;
    const span = { start: clamp(rest.span.start), end: clamp(rest.span.end) };
    const isSound =
      fix && fix.span.start === clamp(fix.span.start) && fix.span.end <= source.length;
    return { ...rest, span, ...(isSound && { fix }) };
  };
}

/** `holes` names the values of a template tag, by their offset in the source. */
export function parseWithHoles(source: string, holes: ReadonlyMap<number, string>): ParseResult {
  const { result, diagnostics, respelled } = read(source, "file", holes, (tree, parsed, context) =>
    lowerProgram(tree, parsed, parsed.respelled?.text ?? source, context),
  );
  const errors = result && respelled ? misreadings(result, diagnostics, respelled) : [];
  if (errors.length > 0) return { program: undefined, diagnostics: errors };
  return { program: result, diagnostics };
}

/** Never throws. */
export function parse(source: string): ParseResult {
  const attempt = (text: string): ParseResult => parseWithHoles(text, new Map());
  const result = attempt(source);
  return result.program ? result : { ...result, ...advise(source, result.diagnostics, attempt) };
}

/** Throws a FindcError. */
export function parseProgram(source: string): { program: Program; warnings: Diagnostic[] } {
  const { program, diagnostics, suggestion } = parse(source);
  if (!program) throw new FindcError(diagnostics, EXIT.badInput, suggestion);
  return { program, warnings: diagnostics };
}

/** Reads a condition that stands alone. Throws a FindcError. */
export function parseCondition(source: string): Expression {
  const { result, diagnostics } = read(source, "condition", new Map(), (tree, _, context) =>
    lowerCondition(tree, context),
  );
  if (!result) throw new FindcError(diagnostics);
  return result;
}
