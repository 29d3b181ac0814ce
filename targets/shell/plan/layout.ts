// What a pipeline's records hold, and how they are kept apart.
import {
  type Expression,
  type Field,
  hasEffects,
  isField,
  joinLiterals,
  junction,
  type NodeOf,
  operandsOf,
  type Sorting,
  type Template,
} from "../../../grammar/ir/index.ts";
import { isNativePrint, printPath, printsPath } from "../actions/printing.ts";
import type { Context } from "../context.ts";
import { consumer } from "../emit/consumer.ts";
import { lineEditor } from "../emit/line-editors.ts";
import { type Format, lineFormat, markedFormat, nulFormat } from "../emit/records.ts";
import { overlap } from "../find/starts.ts";
import { markFor, type Walk } from "../find/walk.ts";
import { hasStat } from "../helpers/stat.ts";
import { lineFilter } from "../predicates/regexes.ts";
import { NOTHING, type Statement } from "../sh/statements.ts";
import type { Word } from "../sh/words.ts";
import { lonePrint, type Task } from "./tasks.ts";

export interface Layout {
  readonly format: Format;
  /** What the walk writes for each entry. */
  readonly record: NodeOf<"print">;
  /** The part of `where` that is left to the walk, and the stages that test the rest. */
  readonly where: Expression;
  readonly filters: readonly Statement[];
  /** sort's options. */
  readonly keys: readonly Word[];
  /** What ends the key, if the record has one that is not to be printed. */
  readonly separator?: string;
  readonly humanizes: boolean;
  /** What the records end in when they come to `rest`, the stages that do the steps. */
  readonly terminator: "\n" | "\0";
  readonly rest: Statement;
}

const keyField = ({ key, span }: Sorting): Field => ({
  kind: "field",
  name: key,
  span,
  ...(key === "modified" && { format: "%s" }),
});

const isNumeric = (sorted: Sorting | undefined): boolean =>
  sorted?.key === "size" || sorted?.key === "modified";

/** Whether records that hold the printed text in place of the path still come in the right order. */
function canCarry({ context, search: { sorted } }: Walk, print: NodeOf<"print">): boolean {
  const { template } = print;
  if (printsPath(print)) return true;
  if (
    template.some((part) =>
      typeof part === "string"
        ? /[\n\0]/.test(part)
        : !isField(part) || /%n/.test(part.format ?? ""),
    )
  )
    return false;
  if (context.isPlain && print.terminator === "\n") return sorted?.key !== "path";
  // Entries with the same key must differ first in their paths.
  const isSame = (part: Template[number]): boolean =>
    typeof part === "string" ||
    (isField(part) && part.name === sorted?.key && !part.format?.includes("%N"));
  return (
    isNumeric(sorted) &&
    template.slice(0, -1).every(isSame) &&
    printsPath({ ...print, template: template.slice(-1) })
  );
}

function sortKeys(context: Context, { key, descending }: Sorting, isLines: boolean): Word[] {
  const reverse = descending ? "r" : "";
  if (key === "path") return descending ? ["-r"] : [];
  if (key === "name") return ["-t/", `-k1,1${reverse}`, ...(isLines ? [] : ["-k2"])];
  // Where the numbers are the same, sort compares the whole records.
  if (isLines || (!descending && context.has("sort keys"))) return [`-${reverse}n`];
  return [...(context.has("sort keys") ? [] : ["-t", " "]), `-k1,1n${reverse}`, "-k2"];
}

/** The tests of `where` that grep makes on lines of paths, in plain output. */
export function lineFilters(walk: Walk): Map<Expression, Statement> {
  const { context, search } = walk;
  const isPrinting =
    search.steps.every(({ kind }) => kind === "print") && !hasEffects(search.where);
  if (!context.isPlain || !isPrinting || overlap(walk.starts)) return new Map();
  return new Map(
    operandsOf("and", search.where).flatMap((test) => {
      const filter = lineFilter(walk, test);
      return filter ? [[test, filter] as const] : [];
    }),
  );
}

/** The step with bytes in place of the `{size:human}` that it begins with, if awk can convert that. */
export function inBytes({ search }: Walk, print: NodeOf<"print">): NodeOf<"print"> | undefined {
  const [size, gap, ...rest] = print.template;
  if (!size || !isField(size) || !size.human || size.width !== undefined) return undefined;
  // Only a path may hold a newline, and nothing that looks like the mark at a record's end.
  const isSafe = (part: Template[number]): boolean =>
    typeof part === "string"
      ? !/[\n\0/]/.test(part)
      : isField(part) && !part.human && part.name !== "target" && !/%n|\//.test(part.format ?? "");
  const isApart = typeof gap === "string" && /^[ \t]/.test(gap);
  if (!isApart || ![gap, ...rest].every(isSafe) || print.terminator !== "\n") return undefined;
  const isInOrder = !search.childrenFirst && (!search.sorted || isNumeric(search.sorted));
  return isInOrder
    ? { ...print, template: [{ ...size, human: undefined }, gap, ...rest] }
    : undefined;
}

export function layoutOf(walk: Walk, tasks: readonly Task[], reverses: boolean): Layout {
  const { context, search } = walk;
  const { sorted, limit, span } = search;
  const written = lonePrint(tasks);
  const raw = written && !reverses ? inBytes(walk, written) : undefined;
  const humanizes = raw !== undefined && (!sorted || canCarry(walk, raw));
  const print = humanizes ? raw : written;
  const mayBeLines = context.isPlain && print?.terminator === "\n" && !reverses;
  const editor =
    mayBeLines && (!isNativePrint(walk, print) || sorted?.key === "path")
      ? lineEditor(walk, print)
      : undefined;
  const carried =
    print?.terminator && !editor && !reverses && (humanizes || canCarry(walk, print))
      ? print
      : undefined;
  const isLines = mayBeLines && Boolean(editor ?? carried);
  const terminator = isLines ? "\n" : carried?.terminator || "\0";
  const isUntouched = carried !== undefined && !sorted && !limit && !humanizes;
  const isMarked = humanizes || (isNumeric(sorted) && !context.has("-printf") && hasStat(context));
  const format =
    isLines || (isUntouched && terminator === "\n")
      ? lineFormat(context)
      : isMarked
        ? markedFormat(context, markFor(walk))
        : nulFormat(context);

  const payload = carried?.template ?? printPath("\0", span).template;
  const [first, second] = payload;
  const leadsWithSize =
    sorted?.key === "size" &&
    first !== undefined &&
    isField(first) &&
    first.name === "size" &&
    !first.human &&
    (isLines
      ? typeof second === "string" && /^\s/.test(second)
      : second === " " && first.width === undefined);
  const needsKey = sorted && sorted.key !== "path" && !leadsWithSize;
  const separator = !needsKey ? undefined : sorted.key === "name" ? "/" : " ";
  // Where the separator is compared too, it must not make `a` sort after `a.b`.
  const guard = separator === "/" && !context.has("sort keys") ? "\x01" : "";
  const key = needsKey ? [keyField(sorted), `${guard}${separator}`] : [];
  const template = joinLiterals([...key, ...payload, format.mark]);
  const record: NodeOf<"print"> = { kind: "print", template, terminator: format.terminator, span };

  const filters =
    isLines && printsPath(record) ? lineFilters(walk) : new Map<Expression, Statement>();
  return {
    format,
    record,
    where: junction(
      "and",
      operandsOf("and", search.where).filter((test) => !filters.has(test)),
    ),
    filters: [...filters.values()],
    keys: sorted ? sortKeys(context, sorted, isLines) : [],
    separator,
    humanizes,
    terminator,
    rest: editor ?? (carried ? NOTHING : consumer(walk, tasks)),
  };
}
