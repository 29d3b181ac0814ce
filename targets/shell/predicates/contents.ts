import type { Needle, Span } from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import {
  all,
  any,
  FALSE,
  type Lister,
  type Listing,
  negate,
  type Operand,
  primary,
} from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import { emulate, execScript, given, withoutShell } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { EXTENDED, regexWord } from "../patterns/regex-printer.ts";
import {
  caselessTree,
  forSearching,
  hasOtherLetters,
  literal,
  mindsLocale,
  sequence,
  type Tree,
} from "../patterns/regex-trees.ts";
import {
  and,
  type Command,
  command,
  FAILURE,
  inC,
  list,
  or,
  pipe,
  redirect,
  type Statement,
  statusIs,
  SUCCESS,
  test,
} from "../sh/statements.ts";
import { piecesOf, PLACEHOLDER, textOf, type Word } from "../sh/words.ts";
import { singleLineWord } from "../values.ts";
import { typeTest } from "./types.ts";

export function needleTree(context: Context, needle: Needle): Tree {
  if (needle.kind === "regex") return needle.tree;
  const pieces = piecesOf(singleLineWord(context, needle.text));
  return sequence(
    ...pieces.map((piece): Tree =>
      typeof piece === "string" ? literal(piece) : { kind: "value", word: [piece] },
    ),
  );
}

/** grep with the flags, looking for the needle. The files come after it. */
export type Grep = (flags: string, ...options: readonly string[]) => Command;

/** Gives a program that looks for the needle the C locale, unless plain output can do without. */
export const readingAs = (context: Context, needle: Needle, run: Command): Command =>
  needle.kind === "regex" && mindsLocale(needle.tree) ? inC(run) : context.onBytes(run);

/** With `seesPastNul` it does without -F, which on some systems looks no further than a NUL. */
export function grepFor(context: Context, needle: Needle, span: Span, seesPastNul = false): Grep {
  const tree = needleTree(context, needle);
  // In the C locale, -i knows only ASCII.
  const spellsCases = needle.ignoreCase && hasOtherLetters(tree);
  const isFixed = needle.kind === "literal" && !needle.ignoreCase && !seesPastNul;
  const searched = forSearching(spellsCases ? caselessTree(tree) : tree);
  const pattern = isFixed
    ? singleLineWord(context, needle.text)
    : regexWord(context, searched, { ...EXTENDED, isForLines: true }, span);
  const first = textOf(piecesOf(pattern).slice(0, 1));
  const patterns = first && !first.startsWith("-") ? [pattern] : ["-e", pattern];
  const mode = `${needle.ignoreCase ? "i" : ""}${isFixed ? "F" : "E"}`;
  return (flags, ...options) =>
    readingAs(context, needle, command("grep", `-${flags}${mode}`, ...options, ...patterns));
}

/** Whether `grep -I` passes over the files that hold a NUL, and no others. */
export const grepKnowsText = (context: Context): boolean =>
  context.has("grep -I") && context.has("grep reads any bytes");

function grepLister(
  context: Context,
  grep: Grep,
  { negated, terminator }: Listing,
): Lister | undefined {
  if ((negated && !context.has("grep -L")) || (terminator === "\0" && !context.has("grep --null")))
    return undefined;
  const flag = negated ? "L" : "l";
  const listing =
    terminator === "\n"
      ? grep(flag)
      : context.has("grep -Z")
        ? grep(`${flag}Z`)
        : grep(flag, "--null");
  return { command: listing, failsOnNone: true };
}

const onPlaceholder = (run: Command): Word[] | undefined =>
  withoutShell(run)?.concat([PLACEHOLDER]);

/** True of a regular file in which grep finds what it looks for. */
export function grepTest(walk: Walk, grep: Grep, span: Span): Operand {
  const { context } = walk;
  const file = typeTest(walk, ["file"]);
  if (file === FALSE) return FALSE;
  // A file that cannot be read is neither with the text nor without it.
  const wasRead = ({ entry }: EntryScript): Statement =>
    and(statusIs("-eq", 1), !context.has("grep fails") && test("-r", entry));
  const search = ({ entry }: EntryScript): Statement => given(grep("q"), entry);
  const opens = execScript(walk, ({ entry }) => redirect(SUCCESS, "<", entry));
  const found = emulate(walk, {
    construct: "`contains`",
    span,
    forks: true,
    direct: onPlaceholder(grep("q")),
    lister: (listing) => grepLister(context, grep, listing),
    answerable: any([context.has("-readable") ? primary("-readable") : FALSE, primary(...opens)]),
    shell: (script) => or(search(script), list(or(wasRead(script), script.fail), FAILURE)),
    retest: ({ entry }) => given(grep("qs"), entry),
  });
  return all([file, found]);
}

export const hasNoNul = ({ context, entry }: EntryScript): Statement =>
  pipe(
    redirect(context.onBytes(command("tr", "-d", "\\0")), "<", entry),
    command("cmp", "-s", "-", entry),
  );

/** True of a file, known to be readable, that holds no NUL. */
export function isText(walk: Walk, construct: string, span: Span): Operand {
  const { context } = walk;
  const [flag, nul] = context.has("grep -P") ? ["P", "\\0"] : ["", "\\x00"];
  if (!flag && !context.has("grep \\x00"))
    return emulate(walk, { construct, span, shell: hasNoNul });
  const grep: Grep = (flags, ...options) =>
    context.onBytes(command("grep", `-${flags}a${flag}`, ...options, nul));
  const hasNul = emulate(walk, {
    construct,
    span,
    direct: onPlaceholder(grep("q")),
    lister: (listing) => grepLister(context, grep, listing),
    shell: ({ entry }) => given(grep("q"), entry),
  });
  return negate(hasNul);
}
