// A find command given in place of a query. Only the reader of commands can say what it meant, and
// the command line must start without loading that, so this stands around `compile` and not in it.
import { FindcError } from "../grammar/diagnostics.ts";
import { parse } from "../grammar/parse.ts";
import { lex } from "../grammar/syntax/lexer.ts";
import * as compiler from "./compile.ts";
import { importCommand } from "./convert.ts";

/** The query that does what the command does, if there is one. */
export function queryFor(command: string): string | undefined {
  try {
    const query = importCommand(command).code.trim();
    const { tokens, comments } = lex(query);
    const needsLines = comments.length > 0 || tokens.some(({ image }) => image.includes("\n"));
    const text = needsLines ? query : query.replace(/\n\s*/g, " ");
    return parse(text).program ? text : undefined;
  } catch (failure) {
    if (failure instanceof FindcError) return undefined;
    throw failure;
  }
}

/** The failure to read a source, with a suggestion if that source is a find command. */
export function withImport(failure: unknown, source: string): unknown {
  if (!(failure instanceof FindcError)) return failure;
  const [first] = failure.diagnostics;
  const query = first?.code === "find-syntax" ? queryFor(source) : undefined;
  if (!first || query === undefined) return failure;
  const fix = { span: { start: 0, end: source.trimEnd().length }, replacement: query };
  return new FindcError([{ ...first, fix }], failure.exitCode, query);
}

/** Compiles a source for a target. Throws `FindcError` for a bad query, or a refusal. */
export function compile(source: string, options?: compiler.CompileOptions): compiler.Compiled {
  try {
    return compiler.compile(source, options);
  } catch (failure) {
    throw withImport(failure, source);
  }
}

/** As `compile`, with a module formatted by Prettier. */
export function compileFormatted(
  source: string,
  options?: compiler.CompileOptions,
): Promise<compiler.Compiled> {
  return compiler.compileFormatted(source, options).catch((failure: unknown) => {
    throw withImport(failure, source);
  });
}
