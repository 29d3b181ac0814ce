import { warning } from "../../grammar/diagnostics.ts";
import { and } from "../../grammar/ir/index.ts";
import type { Amount, NodeOf, Search, Sorting, Step, Template } from "../../grammar/ir/index.ts";
import { printPath } from "../reader/meaning/actions.ts";
import { amountOf, readWhole, type Count } from "../reader/meaning/numbers.ts";
import type { Reader } from "../reader/meaning/reader.ts";
import type { Stage, Word } from "../reader/syntax/types.ts";
import { withoutPrefix } from "../reader/syntax/words.ts";
import { readArguments, shortName } from "../reader/tools/arguments.ts";
import type { Start } from "./starts.ts";
import { stepsOf } from "./steps.ts";
import { absorbXargs } from "./xargs.ts";

/** A search, and how many stages of find's pipeline it does the work of. */
export interface Covering {
  readonly search: Search;
  readonly stages: number;
}

type Print = NodeOf<"print">;

/** The search that also does what the next stages do with its output: count, add up or rank. */
export function absorbFilters(
  search: Search,
  starts: readonly Start[],
  reader: Reader,
): Covering | undefined {
  const { find } = reader;
  const [print = printPath("\n", find.span), ...others] = search.steps;
  if (print.kind !== "print" || print.to || others.length > 0 || search.sorted) return undefined;
  if (find.redirections.some(({ descriptor }) => descriptor === 1)) return undefined;
  const end = find.pipeline.findIndex(({ redirections }) => redirections.length > 0);
  const stages = find.pipeline.slice(0, end < 0 ? undefined : end + 1);
  return summed(search, print, stages, reader) ?? ranked(search, print, stages, starts, reader);
}

/** The words of a stage, if they are all written out. */
function textOf(stage: Stage | undefined): string {
  const { wrappers = [], words = [] } = stage?.call ?? {};
  return [...wrappers, ...words].map(({ value }) => value ?? "\0").join(" ");
}

/** A template with each field in braces: `{size} {path}`. */
function shapeOf(template: Template): string {
  const parts = template.map((part) => {
    if (typeof part === "string") return part.replaceAll("{", "{{");
    return part.kind === "field" && !part.width ? `{${part.name}${part.format ?? ""}}` : "{}";
  });
  return parts.join("");
}

const AWK_SUM = /^awk(?:BEGIN\{\w+=0;?\})?\{(\w+)(?:\+=|=\1\+)\$[01];?\}END\{print\1(?:\+0)?;?\}$/;

function summed(
  search: Search,
  { template, terminator }: Print,
  stages: readonly Stage[],
  reader: Reader,
): Covering | undefined {
  const [first, second] = [textOf(stages[0]), textOf(stages[1])];
  const span = stages[0]?.span ?? search.span;
  const as = (step: Step, count = 1): Covering => ({
    search: { ...search, steps: [step] },
    stages: count,
  });
  const shape = shapeOf(template) + terminator;
  const total = { kind: "total", human: false, span } as const;
  if (shape === "{size}\n" && AWK_SUM.test(first.replace(/\s/g, ""))) return as(total);
  if (shape === "{size}\n" && /^paste -s(?: -)?d ?\+(?: -)?$/.test(first) && second === "bc")
    return as(total, 2);

  const isLine =
    first === "wc -l" && terminator === "\n" && shape.indexOf("\n") === shape.length - 1;
  if (!isLine && !(first === "wc -c" && /^[ -~\n]$/.test(shape))) return undefined;
  if (template.some((part) => typeof part !== "string")) {
    const message = "wc counts a name that holds a newline twice, and the query once";
    reader.warn(warning("names-kept-whole", message, span));
  }
  return as({ kind: "count", span });
}

/** What a line begins with, by the shape of its template. A separator and the path follow a key. */
const KEYED = /^\{(size|modified)(?:%s(?:\.%N0)?)?\}([ \t])\{path\}$/;

interface Filter {
  /** Its options' letters in order, less the `z` that records ending in NUL need. */
  readonly letters: string;
  readonly values: ReadonlyMap<string, Word | undefined>;
}

/** The stage, if it is that tool and reads records with that terminator from the pipe. */
function filterAt(
  stage: Stage | undefined,
  tool: "sort" | "head" | "tail" | "cut",
  terminator: string,
): Filter | undefined {
  const call = stage?.call;
  if (call?.program !== tool || call.wrappers.length > 0) return undefined;
  const [, only, ...others] = call.words;
  if (only && others.length === 0 && /^-\d+$/.test(only.value ?? "") && terminator === "\n")
    return { letters: "n", values: new Map([["n", withoutPrefix(only, 1)]]) };
  const { options, operands } = readArguments(tool, call.words.slice(1));
  const values = new Map(options.map((option) => [shortName(tool, option).slice(1), option.value]));
  if (operands.length > 0 || values.size < options.length) return undefined;
  if (values.delete("z") !== (terminator === "\0")) return undefined;
  return { letters: [...values.keys()].sort().join(""), values };
}

/** The letters by which sort orders lines, if it begins at their first field. */
function orderOf({ letters, values }: Filter): string | undefined {
  if (!values.has("k")) return letters;
  const [key, own = ""] = /^1(?:,1)?([gnr]*)$/.exec(values.get("k")?.value ?? "") ?? [];
  const shared = letters.replace("k", "");
  if (!key || !/^[gnr]*$/.test(shared)) return undefined;
  // A key with letters of its own heeds no others.
  const order = own ? [...own].sort().join("") : shared;
  return /[gn]/.test(order) ? order : undefined;
}

/** What head or tail keeps of sorted lines. With `fromEnd`, that is counted from the last line. */
interface Selection {
  readonly clause: "limit" | "exceptFirst";
  readonly count: Amount;
  readonly fromEnd: boolean;
}

const DROPS_FIRST = /^(?:sed (?:-e )?1,([1-9]\d{0,8}) ?d|awk NR ?> ?([1-9]\d{0,8}))$/;

function selectionAt(
  stage: Stage | undefined,
  terminator: string,
  reader: Reader,
): Selection | undefined {
  const [, bySed, byAwk] = DROPS_FIRST.exec(terminator === "\n" ? textOf(stage) : "") ?? [];
  const dropped = bySed ?? byAwk;
  if (dropped) return { clause: "exceptFirst", count: Number(dropped), fromEnd: false };
  const tool = stage?.call?.program === "head" ? "head" : "tail";
  const filter = filterAt(stage, tool, terminator);
  if (!filter || !/^n?$/.test(filter.letters)) return undefined;
  const word = filter.values.get("n");
  const written = word?.pieces.map((piece) => (piece.kind === "text" ? piece.text : "1")) ?? ["1"];
  if (!/^[-+]?(?:[1-9]\d*)$/.test(written.join("")) || (word && !word.value && written.length > 2))
    return undefined;
  const { operator, value }: Omit<Count, "suffix"> = word
    ? readWhole(word, reader)
    : { operator: "=", value: 10 };
  if (tool === "tail" && operator === ">")
    return { clause: "exceptFirst", count: amountOf(value, 1, -1), fromEnd: false };
  const clause = tool === "head" && operator === "<" ? "exceptFirst" : "limit";
  return { clause, count: amountOf(value), fromEnd: tool === "tail" || operator === "<" };
}

/** `sort`, and then any of: head or tail, a `cut` of the key, and an xargs. */
function ranked(
  search: Search,
  print: Print,
  stages: readonly Stage[],
  starts: readonly Start[],
  reader: Reader,
): Covering | undefined {
  const { terminator } = print;
  const shape = shapeOf(print.template);
  const [, field, separator] = KEYED.exec(shape) ?? [];
  const key: Sorting["key"] = field === "size" || field === "modified" ? field : "path";
  const sort = filterAt(stages[0], "sort", terminator);
  const order = sort && orderOf(sort);
  if (order === undefined) return undefined;
  const isSorted =
    key === "path" ? shape === "{path}" && /^r?$/.test(order) : /^[gn]r?$/.test(order);
  if (!isSorted || !terminator) return undefined;

  const selection = selectionAt(stages[1], terminator, reader);
  const selected = selection ? 2 : 1;
  const cut = filterAt(stages[selected], "cut", terminator);
  const dropsKey =
    !!cut &&
    /^d?f$/.test(cut.letters) &&
    cut.values.get("f")?.value === "2-" &&
    (cut.values.has("d") ? cut.values.get("d")?.value : "\t") === separator;
  const used = dropsKey ? selected + 1 : selected;
  const isPaths = dropsKey || key === "path";
  const { span, types, where } = search;
  const guard = and({ kind: "type", types, span }, where);
  const prunesNothingElse = !reader.find.primaries.some(({ name }) => name === "-prune");
  const place = { guard, prunesNothingElse, starts, reader };
  const fed = isPaths ? absorbXargs(stages.slice(used), terminator, place) : undefined;
  const steps = fed
    ? stepsOf(fed.expression, reader)
    : [isPaths ? printPath(terminator, span) : print];

  // Counted from the end, the entries come in the opposite order.
  const { clause, count, fromEnd = false } = selection ?? {};
  const showsOrder =
    !steps.every(({ kind }) => kind === "delete") && !(clause === "limit" && count === 1);
  if (fromEnd && showsOrder) return undefined;
  const at = stages[0]?.span ?? span;
  reader.warn(warning("sort-order", ORDER[key], at));
  const sorted = { key, descending: order.includes("r") !== fromEnd, span: at };
  const isImplied = steps[0]?.kind === "print" && isPaths && terminator === "\n" && !fed;
  const kept = clause && { [clause]: { count, span: at } };
  return {
    search: { ...search, sorted, ...kept, steps: isImplied ? [] : steps },
    stages: used + (fed?.stages ?? 0),
  };
}

const ORDER = {
  path: "sort follows the locale, and the query sorts paths by their bytes",
  size: "the query puts entries of one size in the order of their paths, which sort may not",
  modified:
    "the query compares whole seconds, and puts entries of one second in the order of their paths",
};
