// The stages of a pipeline that works on a list of records, one for each entry.
import type { Amount, Search, Span } from "../../../grammar/ir/index.ts";
import { formatText } from "../actions/find-format.ts";
import type { Context } from "../context.ts";
import { SCALING, HUMAN_SIZE } from "../helpers/fields.ts";
import {
  and,
  type Command,
  command,
  forEach,
  inC,
  or,
  pipe,
  redirect,
  type Statement,
  test,
  withoutOutput,
} from "../sh/statements.ts";
import {
  concat,
  GAP,
  modified,
  output,
  program,
  rule,
  textOf,
  variable,
  type Word,
} from "../sh/words.ts";
import { amountWord, plus } from "../values.ts";
import { mayBeCut } from "./status.ts";

export interface Ending {
  /** The records to keep are those after the first `except`, and then at most `limit`. */
  readonly except?: Amount;
  readonly limit?: Amount;
  /** What ends the key at the start of each record, if that is to be dropped. */
  readonly separator?: string;
  /** Each record then begins with a size, which is to be written as `{size:human}` is. */
  readonly humanizes: boolean;
  /** The writer would fail if the last records were not read. */
  readonly drains: boolean;
  /** What each record is to end in. */
  readonly terminator: "\n" | "\0";
}

/** How records are kept apart on their way through a pipeline. */
export interface Format {
  /** What is written after each record, and then `terminator`. */
  readonly mark: string;
  readonly terminator: "\n" | "\0";
  /** The stage that makes what was written fit for the others. */
  readonly opening?: Statement;
  sorted(keys: readonly Word[], span: Span): Statement;
  /** Keeps the wanted records, and drops their keys. */
  ended(source: Statement, ending: Ending): Statement;
}

const tr = (context: Context, from: string, to: string): Statement =>
  context.has("head -z") ? command("tr", from, to) : inC(command("tr", from, to));

/** Makes lines of the records, and keeps their order: only a name with a ^A in it then holds a NUL. */
const AS_LINES = inC(command("tr", "\\0-\\12", "\\12\\0-\\11"));
const FROM_LINES = inC(command("tr", "\\12\\0-\\11", "\\0-\\12"));
const SWAP = inC(command("tr", "\\n\\0", "\\0\\n"));

export const asPrinted = (context: Context): Statement => tr(context, "\\0", "\\n");

/** Drops the changes of form that undo each other. */
export function withoutDetours(job: Statement): Statement {
  const kept: Statement[] = [];
  for (const stage of job.kind === "pipe" ? job.parts : [job]) {
    if (kept.at(-1) === FROM_LINES && stage === AS_LINES) kept.pop();
    else kept.push(stage);
  }
  return pipe(...kept);
}

/** tail and head, with `options` for how a record ends. */
function windowed(
  context: Context,
  source: Statement,
  { except, limit, drains }: Ending,
  ...options: readonly string[]
): Statement {
  const first = except !== undefined && concat("+", amountWord(context, plus(except, 1)));
  const rest = pipe(source, first !== false && command("tail", ...options, "-n", first));
  if (limit === undefined) return rest;
  const count = amountWord(context, limit);
  if (drains && typeof limit === "number" && options.length > 0)
    return pipe(rest, command("sed", "-zn", limit === 1 ? "1p" : `1,${limit}p`));
  // BSD's head rejects a count of 0.
  const mayBeZero = typeof limit !== "number" && !context.has("head -z");
  const head = or(mayBeZero && test(count, "-eq", "0"), command("head", ...options, "-n", count));
  return drains
    ? pipe(rest, and(head, withoutOutput(command("cat"))))
    : pipe(mayBeCut(context, rest), head);
}

const cutKey = (separator: string, zero = ""): Command =>
  command("cut", `-${zero}d`, separator, "-f2-");

function sortedByNul(context: Context, keys: readonly Word[], span: Span): Statement {
  const sort = (...records: readonly Word[]): Statement =>
    inC(command("sort", ...records, ...keys));
  if (context.has("sort -z")) return sort("-z");
  if (context.has("sort -R")) return sort("-R", "\\0");
  if (!context.dialect.hasOneOf("sort -z", "sort -R")) return pipe(AS_LINES, sort(), FROM_LINES);
  context.note(span, "NetBSD's sort has another option for NUL, so -z is tried first");
  const hasOption = redirect(command("sort", "-z", "/dev/null"), "2>&", "-");
  return sort(output(or(and(hasOption, command("echo", "-z")), command("printf", "%s", "-R\\0"))));
}

/** Each record ends in NUL, which no path holds. */
export const nulFormat = (context: Context): Format => ({
  mark: "",
  terminator: "\0",
  sorted: (keys, span) => sortedByNul(context, keys, span),
  ended: (source, ending) => {
    const { separator, terminator, except, limit } = ending;
    const printing = terminator === "\n" && asPrinted(context);
    if (context.has("head -z"))
      return pipe(
        windowed(context, source, ending, "-z"),
        separator !== undefined && cutKey(separator, "z"),
        printing,
      );
    const swap = (except ?? limit) !== undefined && SWAP;
    const kept = windowed(context, pipe(source, swap), ending);
    // After the swap a NUL stands for a newline in a name, so printing is the same either way.
    if (separator === undefined) return pipe(kept, printing || swap);
    if (!context.has("xargs -0"))
      return pipe(kept, swap, AS_LINES, inC(cutKey(separator)), FROM_LINES, printing);
    const print = command(
      "printf",
      `%s${formatText(terminator)}`,
      modified(variable("f"), "#*", separator),
    );
    const script = { kind: "script", body: forEach("f", print), underExec: false } as const;
    return pipe(kept, swap, eachBatch(context, ["sh", "-c", script, "sh"]));
  },
});

const HUMANIZING = ["n = $1", SCALING, `sub(/[0-9]+/, ${HUMAN_SIZE})`];

/** Each record is a line, as in plain output. */
export const lineFormat = (context: Context): Format => ({
  mark: "",
  terminator: "\n",
  // Numbers sort alike in every locale, and ties may come in any order.
  sorted: (keys) =>
    /^-r?n$/.test(textOf(keys[0] ?? "") ?? "")
      ? command("sort", ...keys)
      : inC(command("sort", ...keys)),
  ended: (source, ending) =>
    pipe(
      windowed(context, source, { ...ending, drains: false }),
      ending.separator !== undefined && cutKey(ending.separator),
      ending.humanizes && command("awk", program(rule("", ...HUMANIZING, "print"))),
    ),
});

/**
 * stat cannot write a NUL, nor every awk read one, so each record ends in a mark that no path holds, and awk makes one line
 * of it. What stands in for a newline holds the mark too, and sorts just after a tab.
 */
export function markedFormat(context: Context, mark: string): Format {
  const awk = (...words: readonly Word[]): Command => inC(command("awk", ...words));
  const newline = `"\\t\\377${mark}"`;
  const joining = program(rule("", `ORS = sub("${mark}$", "") ? RS : ${newline}`), "1");
  return {
    mark,
    terminator: "\n",
    opening: awk(joining),
    sorted: (keys) => inC(command("sort", ...keys)),
    ended: (source, { except, limit, separator, humanizes, terminator }) => {
      const settings: Word[] = [];
      const term = (name: string, amount: Amount): string => {
        if (typeof amount === "number") return String(amount);
        settings.push("-v", concat(`${name}=`, amountWord(context, amount)));
        return name;
      };
      const first = except === undefined ? undefined : term("from", except);
      const range = [
        ...(first ? [`NR > ${first}`] : []),
        ...(limit === undefined
          ? []
          : [`NR <= ${first ? `${first} + ` : ""}${term("most", limit)}`]),
      ];
      const splitting = rule(
        range.join(" && "),
        ...(separator === undefined ? [] : ['sub(/[^ ]* /, "")']),
        ...(humanizes ? HUMANIZING : []),
        `gsub(${newline}, RS)`,
        terminator === "\n" ? "print" : 'printf "%s%c", $0, 0',
      );
      return pipe(source, awk(...settings, program(splitting)));
    },
  };
}

/** Reads a whole list of paths before it passes any on, in an order that the walk might have had. */
export const walkOrder = (
  context: Context,
  { childrenFirst, span }: Search,
  isUnique = false,
): Statement =>
  sortedByNul(context, [...(childrenFirst ? ["-r"] : []), ...(isUnique ? ["-u"] : [])], span);

/** Hands records that end in NUL to a command as its last arguments, and runs nothing if there are none. */
export function eachBatch(
  context: Context,
  words: readonly Word[],
  options: readonly Word[] = [],
): Statement {
  if (context.has("xargs -0")) return command("xargs", "-0r", ...options, ...words);
  // POSIX xargs takes any character that has a backslash before it, and runs even on no input.
  const guard = ["sh", "-c", `[ $# -eq ${words.length} ] || exec "$@"`, "sh"];
  return pipe(
    AS_LINES,
    inC(command("sed", "s/./\\\\&/g")),
    tr(context, "\\0-\\11", "\\1-\\12"),
    command("xargs", "-E", "", ...guard, GAP, ...words),
  );
}
