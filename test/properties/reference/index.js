// What a search means, written to be read: no streaming, no shortcuts, and no code shared with the
// optimizer or the back ends. It takes the parser's IR, with parameters bound, and acts on a real tree.
import fs from "node:fs";
import { toBytes } from "../../support/tree.js";
import { runCommand, takesBatch } from "./commands.js";
import { attempt, entryAt, isRoot, locate, namesIn, readText, realPath } from "./entries.js";
import { fill, humanSize } from "./fields.js";
import { contentsFirst, place, rename } from "./placing.js";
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

const takesDirectory = (step) =>
  step.kind === "when"
    ? (possibleForDirectory(step.condition, true) && step.then.some(takesDirectory)) ||
      (possibleForDirectory(step.condition, false) && step.otherwise.some(takesDirectory))
    : ["delete", "move", "rename"].includes(step.kind) && !step.recursive;

const SORT_KEYS = {
  path: ({ path }) => path,
  name: ({ name }) => name,
  size: ({ stats }) => stats.size,
  modified: ({ stats }) => Math.floor(stats.mtimeMs / 1000),
};

/** Each entry gets its `rank`, which is the same for entries that tie. */
function sortEntries(entries, { key, descending }) {
  const compare = (a, b) =>
    typeof a === "number" ? a - b : Buffer.compare(toBytes(a), toBytes(b));
  return entries
    .map((entry) => ({ ...entry, rank: SORT_KEYS[key](entry) }))
    .sort((a, b) => (descending ? -1 : 1) * compare(a.rank, b.rank) || compare(a.path, b.path));
}

/**
 * Runs the search in `cwd`. Returns what it printed, whether all went well, `reached` (each entry
 * that reached the steps, with what they printed for it) and `doubtful`, which says that shell tools
 * may rightly answer otherwise. Without `sorted`, which entries precede a `limit` or `stop` is free,
 * so all are visited and `atMost` says how many a target is to choose. `mayFail` frees the status
 * of a search that was otherwise `ok`, and `unsettled` says that no one outcome is right.
 *
 * `listed` says whether git lists a real path. `hides` names the kinds of loop that are not to be
 * reported, and `backwards` reads each directory from its last name to its first.
 */
export function evaluate(search, { cwd, home, confirms, listed, hides = [], backwards }) {
  const result = { stdout: "", ok: true, reached: [], doubtful: false, atMost: Infinity };
  const doubt = () => (result.doubtful = true);
  const print = (text) => (result.stdout += text);
  const spellFor = (path, entry) => (path.home ? home : "") + fill(path.template, entry);
  const state = { cwd, follow: search.follow, text: textMatcher(doubt), doubt, print, spellFor };
  const nodes = nodesIn(search);
  const spell = (path) => (path.home ? home : "") + path.text.join("");
  let failures = 0;
  function fail() {
    failures++;
    return (result.ok = false);
  }
  const batches = [];
  let [count, total] = [0, 0];
  let stopped = false;

  result.childrenFirst =
    search.childrenFirst ||
    (search.types.includes("directory") &&
      possibleForDirectory(search.where, true) &&
      search.steps.some(takesDirectory));

  /** True, false, or undefined where that hangs on a test that cannot tell. Those go into `errors`. */
  function answer(node, entry, errors) {
    if (node.kind === "constant") return node.value;
    if (node.kind === "reference") return answer(node.definition.condition, entry, errors);
    if (node.kind === "succeeds") return runCommand(node, entry, state);
    if (node.kind === "not") {
      const inner = answer(node.operand, entry, errors);
      return inner === undefined ? undefined : !inner;
    }
    if (node.operands) {
      const [settles, answers] = [node.kind === "or", []];
      for (const operand of node.operands)
        if (!answers.includes(settles)) answers.push(answer(operand, entry, errors));
      return answers.includes(settles)
        ? settles
        : answers.includes(undefined)
          ? undefined
          : !settles;
    }
    const found = attempt(() => TESTS[node.kind](node, entry, state));
    if (found === undefined) errors.push(node);
    return found;
  }

  /**
   * Undefined for an entry that cannot be tested, which reaches no step. Tests may be taken in any
   * order, so one that was not needed may fail or not, and spares only an entry that is `dropped` anyway.
   */
  function holds(node, entry, dropped) {
    const errors = [];
    const found = answer(node, entry, errors);
    if (errors.length === 0) return found;
    result.mayFail = true;
    const hasEffects = nodesIn(node).some(({ kind }) => kind === "succeeds");
    if (hasEffects || (found !== undefined && found !== dropped)) result.unsettled = true;
    if (found === undefined) result.untested = true;
    return found;
  }

  const isSkipped = (entry) => holds(search.skip, entry, true) !== false;

  function output({ to }, text) {
    if (to) fs.appendFileSync(locate(cwd, spell(to)), toBytes(text));
    else print(text);
    return true;
  }

  /** Undefined for a directory that may not be read. */
  function childrenOf(entry) {
    const names = attempt(() => namesIn(entry));
    if (backwards) names?.reverse();
    return names?.map((name) => entryAt(state, entry.start, [...entry.names, name]));
  }
  const unlink = ({ ownType, place }) =>
    attempt(() => (ownType === "directory" ? fs.rmdirSync(place) : fs.unlinkSync(place))) ?? fail();

  /** Whether all of it is gone: what is skipped stays, and so do the directories that hold it. */
  function removeTree(entry) {
    const children = entry.ownType === "directory" ? childrenOf(entry) : [];
    // Some rms try to remove a directory that they cannot read, and succeed if it is empty.
    if (!children) return !(result.unsettled = true);
    const gone = children.map((child) => !isSkipped(child) && removeTree(child));
    return gone.every(Boolean) && unlink(entry);
  }

  /** After a failure, it may have mattered which entry came first. */
  const placed = (wentWell) => wentWell || !(result.contested = true) || fail();

  /** Each returns whether the entry's steps go on. */
  const STEPS = {
    when(step, entry) {
      const found = holds(step.condition, entry);
      return found !== undefined && perform(found ? step.then : step.otherwise, entry);
    },
    print: (step, entry) => output(step, fill(step.template, entry) + step.terminator),
    list: (step, entry) => output(step, `${entry.path}\n`),
    count: () => ++count,
    total: (_, { stats }) => (total += stats.size) >= 0,
    move: (step, entry) => placed(place("move", entry, spellFor(step.destination, entry), cwd)),
    copy: (step, entry) => placed(place("copy", entry, spellFor(step.destination, entry), cwd)),
    rename: ({ regex, replacement }, entry) =>
      placed(rename(entry, state.text.replace(regex, replacement, entry.name, ""), cwd)),
    prune: (_, entry) => (entry.pruned = true),
    stop() {
      if (search.sorted) stopped = true;
      else result.atMost = Math.min(result.atMost, 1);
      return false;
    },
    printLines(step, entry) {
      const content = entry.type === "file" ? readText(entry) : "";
      // grep tells a binary file by its first block.
      if (content.indexOf("\0") >= 1024) doubt();
      for (const [index, line] of linesOf(content.includes("\0") ? "" : content).entries()) {
        if (state.text.finds(step.needle, line))
          output(step, `${entry.path}:${index + 1}:${line}\n`);
      }
      return true;
    },
    delete({ recursive }, entry) {
      if (!recursive) return isRoot(entry) || unlink(entry);
      if (entry.names.length === 0 && entry.type === "directory") return true;
      const before = failures;
      removeTree(entry);
      entry.pruned = true;
      return failures === before;
    },
    replace({ needle, replacement, includingBinary }, entry) {
      const content = entry.ownType === "file" ? readText(entry) : "";
      const lines = linesOf(content);
      if (content.includes("\0") && !includingBinary) return true;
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

  const perform = (steps, entry) =>
    steps.every((step) => attempt(() => STEPS[step.kind](step, entry)) ?? fail());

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
  const makesEntries = nodes.some(({ kind }) => ["move", "copy", "rename"].includes(kind));
  function consider(entry) {
    // In shell, git is run inside each start path.
    if (search.git && entry.names.length === 0 && entry.type !== "directory") doubt();
    if (entry.names.length < search.depth.min) return;
    if (search.git && (entry.type === "directory" || !listed(realPath(cwd, entry.path)))) return;
    if (!search.types.includes(entry.type) || !holds(search.where, entry, false)) return;
    if (!search.sorted && !makesEntries) return act(entry);
    held.push(entry);
    entry.pruned = search.steps.some((step) => willPrune(step, entry));
  }

  /** Under `follow links`: a `circle` of links, or a way back to an `ancestor`. */
  function loopAt(entry, above) {
    if (search.follow !== "links") return undefined;
    if (above.includes(entry.stats.ino)) return "ancestor";
    try {
      fs.statSync(entry.place);
    } catch ({ code }) {
      if (code === "EACCES") result.unsettled = true;
      if (code === "ELOOP") return "circle";
    }
    return undefined;
  }

  function walk(entry, startIndex, above = []) {
    if (entry.names.length > (search.depth.max ?? Infinity)) return;
    const loop = loopAt(entry, above);
    if (loop) result.metLoop = result.mayFail = true;
    if (hides.includes(loop) || (entry.names.length > 0 && isSkipped(entry))) return;
    entry.startIndex = startIndex;
    if (!result.childrenFirst) consider(entry);
    if (entry.type === "directory" && !entry.pruned && !loop) {
      const children = childrenOf(entry);
      if (!children) result.unread = result.mayFail = true;
      for (const child of children ?? []) walk(child, startIndex, [...above, entry.stats.ino]);
    }
    if (result.childrenFirst) consider(entry);
  }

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
  let due = held;
  if (search.sorted) {
    const [ranked, from] = [sortEntries(held, search.sorted), search.exceptFirst?.count ?? 0];
    const tiesAt = (index) => ranked[index] && ranked[index].rank === ranked[index - 1]?.rank;
    result.hasTies = ranked.some((_, index) => tiesAt(index));
    result.splitsTie = tiesAt(from) || tiesAt(from + limit);
    due = ranked.slice(from, from + limit);
  } else result.atMost = Math.min(result.atMost, limit);
  const moves = makesEntries && result.childrenFirst;
  for (const entry of moves ? contentsFirst(due) : due) if (!stopped) act(entry);
  for (const run of batches) run();
  if (nodes.some((node) => node.kind === "count")) print(`${Math.min(count, result.atMost)}\n`);
  const sum = nodes.find((node) => node.kind === "total");
  if (sum) print(`${sum.human ? humanSize(total) : total}\n`);
  return result;
}
