import { type Expression, operandsOf, type Search } from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import type { Start } from "../find/starts.ts";
import { globWord, STAR } from "../patterns/globs.ts";
import {
  and,
  assign,
  command,
  exit,
  inC,
  list,
  or,
  orExit,
  type Statement,
  statusIs,
  toErrors,
  withoutOutput,
  withVariable,
} from "../sh/statements.ts";
import { concat, keyOf, modified, output, type Word } from "../sh/words.ts";
import { escaped, pathWord } from "../values.ts";

/** A database holds real, absolute paths, so that is what a start path becomes. */
export function absoluteStart(context: Context, start: Start): Start {
  const enter = withVariable("CDPATH", "", command("cd", "-P", start.word));
  const read = output(and(enter, command("pwd", "-P"), command("echo", ".")));
  const word = context.define(`absolute ${keyOf(start.word)}`, "top", (own) =>
    list(orExit(assign(own.name, read)), assign(own.name, modified(own, "%??"))),
  );
  return { word };
}

/** Text that every match has in its name, as patterns for the whole path. */
function narrowing(context: Context, where: Expression): Word[] | undefined {
  for (const test of operandsOf("and", where)) {
    if (
      test.kind !== "glob" ||
      test.subject === "target" ||
      test.ignoreCase ||
      test.globs.length > 16
    )
      continue;
    const texts = test.globs.map((glob) =>
      glob.filter((part) => part.kind === "text" || part.kind === "value"),
    );
    if (texts.every((parts) => parts.length > 0)) {
      return texts.map((parts) =>
        globWord(context, [...parts.flatMap((part) => [STAR, part]), STAR]),
      );
    }
  }
  return undefined;
}

export function locateCommand(context: Context, search: Search, start: Start): Statement {
  const { database, span } = search.locate ?? { span: search.span };
  context.require(
    "locate -0",
    "`from locate`",
    "it has no locate that can end names with NUL",
    span,
  );
  const file = database && pathWord(context, database);
  if (file && !context.has("LOCATE02")) {
    context.warn(
      "database-format",
      `on ${context.dialect.name}, locate may not read the format that \`findc index\` writes`,
      span,
    );
  }
  const locate = ["locate", ...(file ? ["-d", file] : [])];
  // locate exits 1 both when nothing matches and when it cannot read the database.
  const complaint = list(toErrors(command("echo", "locate: no database to search")), exit("1"));
  context.check(or(withoutOutput(command(...locate, "-l", "1", "/")), complaint));
  const patterns = narrowing(context, search.where) ?? [
    concat(escaped(context, start.word, "glob"), "*"),
  ];
  return or(inC(command(...locate, "-0", ...patterns)), statusIs("-eq", 1));
}
