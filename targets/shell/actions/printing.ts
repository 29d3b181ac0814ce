import {
  isBarePath,
  isField,
  joinLiterals,
  type NodeOf,
  type PathValue,
  type Span,
  type Template,
} from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import { action, type Operand } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { given } from "../helpers/conditions.ts";
import { EntryScript } from "../helpers/entry-script.ts";
import { fieldWord } from "../helpers/fields.ts";
import { listingAll, narrow } from "../helpers/narrowing.ts";
import { followOption } from "../helpers/stat.ts";
import { grepFor, grepKnowsText, hasNoNul } from "../predicates/contents.ts";
import {
  and,
  type Command,
  command,
  exit,
  list,
  not,
  or,
  pipe,
  redirect,
  type Statement,
  statusIs,
  test,
} from "../sh/statements.ts";
import { ARGUMENTS, type Word } from "../sh/words.ts";
import { pathWord, unknownPiece } from "../values.ts";
import { findFormat, formatText } from "./find-format.ts";
import type { Spelling } from "./spelling.ts";
import { statBatch } from "./stat-format.ts";

export const printsPath = ({ template }: NodeOf<"print">): boolean =>
  template.length === 1 && template.every(isBarePath);

const appendTo = (context: Context, writing: Statement, to: PathValue | undefined): Statement =>
  to ? redirect(writing, ">>", pathWord(context, to)) : writing;

/** The statement as a command that takes many paths, with its output added to a file if one is named. */
function asBatch(walk: Walk, writing: Statement, to: PathValue | undefined): readonly Word[] {
  const isAlone = writing.kind === "command" && writing.words.at(-1) === ARGUMENTS && !to;
  return isAlone
    ? writing.words.slice(0, -1)
    : new EntryScript(walk, true).shellCommand(appendTo(walk.context, writing, to));
}

/** printf's format, with `%s` for each value. It is never taken for an option, nor filled in by find. */
function printfFormat(parts: Template): string {
  const pieces = parts.map((part) =>
    typeof part === "string" ? formatText(part) : `%${(isField(part) && part.width) || ""}s`,
  );
  return pieces.join("").replace(/^-/, "\\055").replaceAll("{}", "\\173}");
}

/** One command for many entries, when all that it needs is their paths. */
function pathsBatch({ context }: Walk, parts: Template): Command | undefined {
  const [value, ...others] = parts.filter((part) => typeof part !== "string");
  if (!value) return command("printf", `%.0s${printfFormat(parts)}`, ARGUMENTS);
  if (others.length > 0 || !isField(value)) return undefined;
  if (value.name === "path") return command("printf", printfFormat(parts), ARGUMENTS);
  const isName = value.name === "name" && printfFormat(parts) === "%s\\n";
  return isName && context.has("basename -a") ? command("basename", "-a", ARGUMENTS) : undefined;
}

function nativePrint(walk: Walk, print: NodeOf<"print">, parts: Template): Operand | undefined {
  const { context } = walk;
  const { terminator, to } = print;
  const plain =
    printsPath(print) &&
    { "\n": "print", "\0": context.has("-print0") && "print0", "": false }[terminator];
  if (plain && !to) return action(`-${plain}`);
  if (!context.has("-printf")) return undefined;
  const file = to ? [pathWord(context, to)] : [];
  if (plain) return action(`-f${plain}`, ...file);
  const format = findFormat(walk, parts);
  return format ? action(to ? "-fprintf" : "-printf", ...file, format) : undefined;
}

export function spellPrint(walk: Walk, print: NodeOf<"print">): Spelling {
  const { template, terminator, to } = print;
  const parts = joinLiterals([...template, terminator]);
  return {
    native: () => nativePrint(walk, print, parts),
    batch: () => {
      const writing =
        pathsBatch(walk, parts) ?? (terminator === "\n" ? statBatch(walk, template) : undefined);
      return writing && asBatch(walk, writing, to);
    },
    shell: (script) => {
      const values = parts.flatMap((part): Word[] => {
        if (typeof part === "string") return [];
        return [isField(part) ? fieldWord(script, part) : unknownPiece(walk.context, part)];
      });
      return appendTo(walk.context, command("printf", printfFormat(parts), ...values), to);
    },
  };
}

export function spellList({ context }: Walk, { to }: NodeOf<"list">): Spelling {
  const words = to ? ["-fls", pathWord(context, to)] : ["-ls"];
  return {
    native: () => (context.has(to ? "-printf" : "-ls") ? action(...words) : undefined),
    // Given several paths, ls would sort them.
    shell: (script) =>
      appendTo(context, command("ls", "-dils", ...followOption(script), script.entry), to),
  };
}

/** For a regular file. */
export function spellPrintLines(walk: Walk, { needle, to, span }: NodeOf<"printLines">): Spelling {
  const { context } = walk;
  const grep = grepFor(context, needle, span);
  const readsAnyBytes = context.has("grep reads any bytes");
  if (!readsAnyBytes)
    context.require(
      "grep -a",
      "`print lines`",
      "grep would leave out text that is not UTF-8",
      span,
    );
  const succeeding = (run: Statement): Statement =>
    or(appendTo(context, run, to), statusIs("-eq", 1));
  if (grepKnowsText(context) || (context.isPlain && context.has("grep -H") && readsAnyBytes)) {
    return {
      batch: () => (to ? undefined : listingAll(walk, { command: grep("HIn"), failsOnNone: true })),
      shell: ({ entry }) => succeeding(given(grep("HIn"), entry)),
    };
  }
  context.note(span, "not every grep can pass over binary files, so each file is tested for a NUL");
  // With a second file, any grep prints the name.
  const flags = readsAnyBytes ? "n" : "an";
  const lines = context.has("grep -H") ? grep(`H${flags}`) : given(grep(flags), "/dev/null");
  return {
    // grep is to report a file that cannot be read.
    shell: (script) =>
      or(
        and(test("-r", script.entry), not(hasNoNul(script))),
        succeeding(given(lines, script.entry)),
      ),
    loop: (script) => {
      if (readsAnyBytes && context.has("grep -H") && !context.dialect.lacks("grep -I") && !to) {
        const ignoresOption = pipe(command("printf", "x\\0"), command("grep", "-qI", "x"));
        const atOnce = list(given(grep("HIn"), ARGUMENTS), statusIs("-le", 1), exit());
        script.before(or(ignoresOption, atOnce));
      }
      narrow(script, { command: grep("l"), failsOnNone: true }, { isFirst: true });
      const printing = given(lines, script.entry);
      return and(hasNoNul(script), to ? or(succeeding(printing), script.recordFailure) : printing);
    },
  };
}

export const printPath = (
  terminator: "\n" | "\0",
  span: Span,
  to?: PathValue,
): NodeOf<"print"> => ({
  kind: "print",
  template: [{ kind: "field", name: "path", span }],
  terminator,
  to,
  span,
});

export const isNativePrint = (walk: Walk, print: NodeOf<"print">): boolean =>
  spellPrint(walk, print).native?.() !== undefined;
