// What a search means, written to be read: no streaming, no shortcuts, and no code shared with the
// optimizer or the back ends. It takes the parser's IR, with parameters bound, and acts on a real tree.
import fs from "node:fs";
import { toBytes } from "../../support/tree.js";
import { runCommand, takesBatch } from "./commands.js";
import { attempt, entryAt, locate, namesIn, readText } from "./entries.js";
import { fill } from "./fields.js";
import { TESTS } from "./tests.js";
import { linesOf, textMatcher } from "./text.js";

/** Every object inside a piece of IR. */
export function nodesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return [value, ...Object.values(value).flatMap(nodesIn)];
}

/** Whether a condition can come out as `wanted` for a directory, going by type alone. */
function possibleForDirectory(node, wanted) {
  const possible = (operand) => possibleForDirectory(operand, wanted);
  if (node.kind === "reference") return possible(node.definition.condition);
  if (node.kind === "not") return possibleForDirectory(node.operand, !wanted);
  if (node.operands) {
    return (node.kind === "and") === wanted
      ? node.operands.every(possible)
      : node.operands.some(possible);
  }
  if (node.kind === "constant") return node.value === wanted;
  if (node.types) return node.types.includes("directory") === wanted;
  return !wanted || !(["broken", "contains"].includes(node.kind) || node.subject === "target");
}

const deletesDirectory = (step) =>
  step.kind === "when"
    ? (possibleForDirectory(step.condition, true) && step.then.some(deletesDirectory)) ||
      (possibleForDirectory(step.condition, false) && step.otherwise.some(deletesDirectory))
    : step.kind === "delete" && !step.recursive;

function sortEntries(entries, { key, descending }) {
  const byText = (field) => (a, b) => Buffer.compare(toBytes(a[field]), toBytes(b[field]));
  const seconds = ({ stats }) => Math.floor(stats.mtimeMs / 1000);
  const byKey = {
    path: byText("path"),
    name: byText("name"),
    size: (a, b) => a.stats.size - b.stats.size,
    modified: (a, b) => seconds(a) - seconds(b),
  }[key];
  return entries.toSorted((a, b) => (descending ? -1 : 1) * byKey(a, b) || byText("path")(a, b));
}

/**
 * Runs the search in `cwd`. Returns what it printed, whether all went well, `reached` (each entry
 * that reached the steps, with what they printed for it) and `doubtful`, which says that shell tools
 * may rightly answer otherwise. Without `sorted`, which entries precede a `limit` or `stop` is free,
 * so all are visited and `atMost` says how many a target is to choose.
 */
export function evaluate(search, { cwd, home, confirms }) {
  const result = { stdout: "", ok: true, reached: [], doubtful: false, atMost: Infinity };
  const doubt = () => (result.doubtful = true);
  const print = (text) => (result.stdout += text);
  const state = { cwd, follow: search.follow, text: textMatcher(doubt), doubt, print };
  const spell = (path) => (path.home ? home : "") + path.text.join("");
  const fail = () => (result.ok = false);
  const batches = [];
  let count = 0;
  let stopped = false;

  result.childrenFirst =
    search.childrenFirst ||
    (search.types.includes("directory") &&
      possibleForDirectory(search.where, true) &&
      search.steps.some(deletesDirectory));

  function holds(node, entry) {
    if (node.kind === "constant") return node.value;
    if (node.kind === "reference") return holds(node.definition.condition, entry);
    if (node.kind === "not") return !holds(node.operand, entry);
    if (node.kind === "and") return node.operands.every((operand) => holds(operand, entry));
    if (node.kind === "or") return node.operands.some((operand) => holds(operand, entry));
    if (node.kind === "succeeds") return runCommand(node, entry, state);
    return TESTS[node.kind](node, entry, state);
  }

  function output({ to }, text) {
    if (to) fs.appendFileSync(locate(cwd, spell(to)), toBytes(text));
    else print(text);
    return true;
  }

  const childrenOf = (entry) =>
    namesIn(entry).map((name) => entryAt(state, entry.start, [...entry.names, name]));
  const unlink = ({ ownType, place }) =>
    attempt(() => (ownType === "directory" ? fs.rmdirSync(place) : fs.unlinkSync(place))) ?? fail();

  /** Whether all of it is gone: what is skipped stays, and so do the directories that hold it. */
  function removeTree(entry) {
    const children = entry.ownType === "directory" ? childrenOf(entry) : [];
    const gone = children.map((child) => !holds(search.skip, child) && removeTree(child));
    return gone.every(Boolean) && unlink(entry);
  }

  /** Each returns whether the entry's steps go on. */
  const STEPS = {
    when: (step, entry) =>
      perform(holds(step.condition, entry) ? step.then : step.otherwise, entry),
    print: (step, entry) => output(step, fill(step.template, entry) + step.terminator),
    list: (step, entry) => output(step, `${entry.path}\n`),
    count: () => ++count,
    prune: (_, entry) => (entry.pruned = true),
    stop() {
      if (search.sorted) stopped = true;
      else result.atMost = Math.min(result.atMost, 1);
      return false;
    },
    printLines(step, entry) {
      const content = entry.type === "file" ? readText(entry) : "";
      for (const [index, line] of linesOf(content.includes("\0") ? "" : content).entries()) {
        if (state.text.finds(step.needle, line))
          output(step, `${entry.path}:${index + 1}:${line}\n`);
      }
      return true;
    },
    delete({ recursive }, entry) {
      if (!recursive) return [".", "..", "/"].includes(entry.name) || unlink(entry);
      if (entry.names.length === 0 && entry.type === "directory") return true;
      removeTree(entry);
      return (entry.pruned = true);
    },
    replace({ needle, replacement }, entry) {
      const content = entry.ownType === "file" ? readText(entry) : "";
      const lines = linesOf(content);
      if (content.includes("\0")) TESTS.contains({ needle }, entry, state);
      if (!lines.some((line) => state.text.finds(needle, line))) return true;
      const edited = lines.map((line) => state.text.replace(needle, replacement, line)).join("\n");
      const { mode } = entry.stats;
      fs.unlinkSync(entry.place);
      fs.writeFileSync(entry.place, toBytes(content.endsWith("\n") ? `${edited}\n` : edited));
      fs.chmodSync(entry.place, mode);
      return true;
    },
    run(step, entry) {
      if (step.confirm && !confirms) return false;
      const run = () => runCommand(step, entry, state) || (!step.ignoreFailure && fail());
      return takesBatch(step.command) || step.parallel ? batches.push(run) : run();
    },
  };

  const perform = (steps, entry) => steps.every((step) => STEPS[step.kind](step, entry));

  function act(entry) {
    const before = result.stdout.length;
    if (search.steps.length > 0) perform(search.steps, entry);
    else print(`${entry.path}\n`);
    result.reached.push({ ...entry, printed: result.stdout.slice(before) });
  }

  /** With `sorted` the steps run after the walk, but the walk already heeds those that prune. */
  function willPrune(step, entry) {
    if (!nodesIn(step).some((node) => node.kind === "prune" || node.recursive)) return false;
    if (step.kind !== "when") return step.kind === "prune" || entry.names.length > 0;
    const branch = holds(step.condition, entry) ? step.then : step.otherwise;
    return branch.some((inner) => willPrune(inner, entry));
  }

  const held = [];
  function consider(entry) {
    if (entry.names.length < search.depth.min) return;
    if (!search.types.includes(entry.type) || !holds(search.where, entry)) return;
    if (!search.sorted) return act(entry);
    held.push(entry);
    entry.pruned = search.steps.some((step) => willPrune(step, entry));
  }

  function walk(entry, startIndex) {
    if (entry.names.length > (search.depth.max ?? Infinity)) return;
    if (entry.names.length > 0 && holds(search.skip, entry)) return;
    entry.startIndex = startIndex;
    if (!result.childrenFirst) consider(entry);
    if (entry.type === "directory" && !entry.pruned) {
      for (const child of childrenOf(entry)) walk(child, startIndex);
    }
    if (result.childrenFirst) consider(entry);
  }

  const nodes = nodesIn(search);
  state.references = new Map();
  for (const { file } of nodes.filter((node) => node.file)) {
    const stats = attempt(() => fs.statSync(locate(cwd, spell(file))));
    if (!stats) return { ...result, ok: false };
    state.references.set(file, stats);
  }
  for (const { to } of nodes.filter((node) => node.to))
    fs.writeFileSync(locate(cwd, spell(to)), "");

  for (const [index, start] of search.starts.entries()) {
    const entry = entryAt(state, spell(start), []);
    if (entry) walk(entry, index);
    else fail();
  }
  const limit = search.limit?.count ?? Infinity;
  if (search.sorted) {
    for (const entry of sortEntries(held, search.sorted).slice(0, limit)) if (!stopped) act(entry);
  } else result.atMost = Math.min(result.atMost, limit);
  for (const run of batches) run();
  if (nodes.some((node) => node.kind === "count")) print(`${Math.min(count, result.atMost)}\n`);
  return result;
}
