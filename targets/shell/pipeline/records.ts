import type { Amount, Search, Sorting, Span } from "../../../grammar/ir/index.ts";
import { command, INPUT, type Job } from "../syntax/jobs.ts";
import { quote, quoteAll, type Word } from "../syntax/words.ts";
import type { Unit } from "../unit.ts";
import { amountWord } from "../values.ts";

// Each stage here reads a list of records that end in NUL.

const tr = (from: string, to: string): Job => command(`LC_ALL=C tr '${from}' '${to}'`);

/** Makes lines of the records, and keeps their order: only a name with a ^A in it then holds a NUL. */
const AS_LINES = tr("\\0-\\12", "\\12\\0-\\11");
const FROM_LINES = tr("\\12\\0-\\11", "\\0-\\12");
const SWAP = tr("\\n\\0", "\\0\\n");

export const AS_PRINTED = tr("\\0", "\\n");

function sorting(unit: Unit, options: string, span: Span): Job[] {
  const sort = (records: string): Job => command(`LC_ALL=C sort ${records}${options}`.trim());
  if (unit.has("sort -z")) return [sort("-z ")];
  if (unit.has("sort -R")) return [sort("-R '\\0' ")];
  if (!unit.dialect.hasOneOf("sort -z", "sort -R")) return [AS_LINES, sort(""), FROM_LINES];
  unit.note(span, "the systems name sort's option for NUL differently, so it is tried at run time");
  return [sort(`"$(sort -z </dev/null 2>/dev/null && echo -z || printf %s '-R\\0')" `)];
}

/** Puts every path before the paths above it. */
export const deepestFirst = (unit: Unit, span: Span): Job[] => sorting(unit, "-r", span);

/** Reads the whole list before it passes any on, in an order that the walk might have had. */
export const walkOrder = (unit: Unit, { childrenFirst, span }: Search): Job[] =>
  childrenFirst ? deepestFirst(unit, span) : sorting(unit, "", span);

/** Sorts paths, or records of a key, a slash and a path. */
export function sortRecords(unit: Unit, { key, descending, span }: Sorting): Job[] {
  const reverse = descending ? "r" : "";
  if (key === "path") return sorting(unit, reverse && "-r", span);
  return sorting(unit, `-t / -k 1,1${key === "name" ? "" : "n"}${reverse} -k 2`, span);
}

export function withoutKeys(unit: Unit): Job[] {
  if (unit.has("head -z")) return [command("cut -z -d / -f 2-")];
  if (!unit.has("xargs -0")) return [AS_LINES, command("LC_ALL=C cut -d / -f 2-"), FROM_LINES];
  return [command(`xargs -0 -r sh -c 'for record do printf "%s\\0" "\${record#*/}"; done' sh`)];
}

/** The first records. With `drains`, the rest are read too, for a writer that would complain of a closed pipe. */
export function firstRecords(
  unit: Unit,
  count: Amount,
  drains: boolean,
): { stages: Job[]; head: Job } {
  const number = quote(amountWord(unit, count));
  const isDirect = unit.has("head -z");
  let head = `head ${isDirect ? "-z " : ""}-n ${number}`;
  // BSD's head rejects a count of 0.
  if (typeof count !== "number" && !isDirect) head = `{ [ ${number} -eq 0 ] || ${head}; }`;
  if (drains) head = `{ ${head} && cat >/dev/null; }`;
  const job = command(head);
  return { stages: isDirect ? [job] : [SWAP, job, SWAP], head: job };
}

/** Drops the changes of form that undo each other. */
export function withoutDetours(stages: readonly Job[]): Job[] {
  const kept: Job[] = [];
  for (const stage of stages) {
    const last = kept.at(-1);
    if (last === SWAP && stage === AS_PRINTED) kept.splice(-1, 1, stage);
    else if (last === FROM_LINES && stage === AS_LINES) kept.pop();
    else kept.push(stage);
  }
  return kept;
}

/** Hands the records to a command as its last arguments, and runs nothing if there are none. */
export function eachBatch(
  unit: Unit,
  words: readonly Word[],
  options: readonly Word[] = [],
  readsInput = false,
): Job[] {
  const xargs = (before: readonly Word[]): Job => ({
    kind: "command",
    uses: readsInput ? INPUT : undefined,
    text: (quoting) => quoteAll([...before, ...words], quoting),
  });
  if (unit.has("xargs -0")) return [xargs(["xargs", "-0", "-r", ...options])];
  // POSIX xargs takes any character that has a backslash before it, and runs even on no input.
  const guard = ["sh", "-c", `[ $# -eq ${words.length} ] || exec "$@"`, "sh"];
  return [
    AS_LINES,
    command("LC_ALL=C sed 's/./\\\\&/g'"),
    tr("\\0-\\11", "\\1-\\12"),
    xargs(["xargs", "-E", "", ...guard]),
  ];
}
