// Holds what a target did against what the reference did, allowing what the language leaves free.
import { isDeepStrictEqual } from "node:util";
import { takesBatch } from "./reference/commands.js";
import { nodesIn } from "./reference/index.js";

const show = (value) => JSON.stringify(value)?.slice(0, 400);

/** Generated templates end in one of these. */
const recordsOf = (text) => text.split(/(?<=[\n\0|])/).filter(Boolean);

function without(items, others) {
  const rest = [...others];
  return items.filter((item) => !(rest.includes(item) && rest.splice(rest.indexOf(item), 1)));
}

/** How two lists differ, whatever their order, or undefined. */
export function difference(expected, actual) {
  const [missing, extra] = [without(expected, actual), without(actual, expected)];
  if (missing.length + extra.length === 0) return undefined;
  return `missing ${show(missing)}, extra ${show(extra)}`;
}

/** Whether the text is `count` of the pieces, joined in any order. */
function isChoiceOf(text, pieces, count) {
  if (count === 0) return text === "";
  return [...new Set(pieces)].some(
    (piece) =>
      text.startsWith(piece) &&
      isChoiceOf(text.slice(piece.length), without(pieces, [piece]), count - 1),
  );
}

/** Start paths come in the order written, and parents before children or, if asked, after. */
function misplaced({ reached, childrenFirst }, stdout) {
  // The branches of a `when` may end their paths differently.
  const asLines = (text) => `\n${text.replace(/[\0|]/g, "\n")}`;
  const lines = asLines(stdout);
  const place = ({ printed }) => {
    const at = lines.indexOf(asLines(printed));
    return at === lines.lastIndexOf(asLines(printed)) ? at : NaN;
  };
  const holds = (a, b) => b.path.startsWith(`${a.path}/`);
  const precedes = (a, b) =>
    a.startIndex < b.startIndex ||
    (a.startIndex === b.startIndex && (childrenFirst ? holds(b, a) : holds(a, b)));
  for (const a of reached) {
    const b = reached.find((other) => precedes(a, other) && place(a) > place(other));
    if (b) return `${show(b.path)} came before ${show(a.path)}`;
  }
  return undefined;
}

export function judgeOutput(search, expected, stdout) {
  const nodes = nodesIn(search);
  const has = (kind) => nodes.some((node) => node.kind === kind);
  const { reached, atMost } = expected;
  if (has("list")) {
    const lines = stdout.split("\n").length - 1;
    const fits = lines >= reached.length && (lines === 0) === (reached.length === 0);
    return fits ? undefined : `listed ${lines} lines for ${reached.length} entries`;
  }
  if (atMost < Infinity && !has("count")) {
    const count = Math.min(atMost, reached.length);
    const pieces = reached.map(({ printed }) => printed);
    if (isChoiceOf(stdout, pieces, count)) return undefined;
    return `printed ${show(stdout)}, not ${count} of ${show(pieces)}`;
  }
  const differs = difference(recordsOf(expected.stdout), recordsOf(stdout));
  if (differs || has("succeeds")) return differs;
  const runs = nodes.filter((node) => node.kind === "run");
  if (search.sorted) {
    const isAlone = search.steps.length === 1 && search.steps[0].kind === "run";
    const interleaves = runs.some((run) => run.parallel || (takesBatch(run.command) && !isAlone));
    if (interleaves || stdout === expected.stdout) return undefined;
    return `in the order ${show(stdout)}, not ${show(expected.stdout)}`;
  }
  const printsPaths = reached.every(({ path, printed }) => printed.slice(0, -1) === path);
  const isPlain =
    printsPaths && runs.length === 0 && search.steps.length <= 1 && !has("count") && !has("total");
  return isPlain ? misplaced(expected, stdout) : undefined;
}

/** A file written during the test is as new as any other, and `to` writes in the walk's order. */
function comparable(path, entry, since) {
  if (entry?.text === undefined) return entry;
  const isNew = entry.modified >= since / 1000 - 2 && entry.modified <= Date.now() / 1000 + 2;
  const text = path === "out.txt" ? recordsOf(entry.text).sort().join("") : entry.text;
  return { ...entry, text, modified: isNew ? "now" : entry.modified };
}

export function judgeTree(expected, actual, since) {
  for (const path of new Set([...Object.keys(expected), ...Object.keys(actual)])) {
    const [wanted, left] = [expected, actual].map((tree) => comparable(path, tree[path], since));
    if (!isDeepStrictEqual(wanted, left)) {
      return `left ${show(path)} as ${show(left) ?? "gone"}, not ${show(wanted) ?? "gone"}`;
    }
  }
  return undefined;
}

/** A directory where nothing can match need not be read, nor need a test be taken whose answer is known. */
function mustReport(search, { unread, untested, reached }) {
  const narrows = (node) => node.measure === "depth" || node.subject === "path";
  const isSimple = !nodesIn([search.where, search.skip]).some(narrows) && reached.length > 0;
  return isSimple && (unread || untested);
}

/** What is wrong with what a target printed and returned, or undefined. */
export function judgeRun(search, expected, { status, stdout, stderr }, mayHideFailure) {
  const nodes = nodesIn(search);
  const wrongOutput = judgeOutput(search, expected, stdout);
  if (wrongOutput) return `${wrongOutput}${stderr && `; said ${show(stderr)}`}`;
  if (typeof status !== "number") return status;
  if (expected.ok && expected.mayFail && !mustReport(search, expected)) return undefined;
  if (expected.ok && !expected.mayFail) {
    if (status !== 0) return `exit ${status}, not 0; said ${show(stderr)}`;
    const asks = nodes.some((node) => node.confirm);
    return stderr && !asks ? `went well, but said ${show(stderr)}` : undefined;
  }
  // A search that ends early may never meet the trouble.
  const mayEndEarly = expected.atMost < Infinity || search.limit?.count === 0;
  return status === 0 && !mayHideFailure && !mayEndEarly ? "exit 0 after a failure" : undefined;
}
