// Plain output may differ in the order of ties, in padding and in exit status, and in nothing else.
import { judgeOutput } from "./judge.js";
import { takesBatch } from "./reference/commands.js";
import { nodesIn } from "./reference/index.js";

/** Whether the text is `count` of the `pieces` of each group in turn, in any order within a group. */
function isRunOf(text, [group, ...later]) {
  if (!group) return text === "";
  const { pieces, count } = group;
  const printing = pieces.filter(Boolean);
  if (count <= pieces.length - printing.length && isRunOf(text, later)) return true;
  return [...new Set(count > 0 ? printing : [])].some((piece) => {
    const rest = { pieces: pieces.toSpliced(pieces.indexOf(piece), 1), count: count - 1 };
    return text.startsWith(piece) && isRunOf(text.slice(piece.length), [rest, ...later]);
  });
}

/** `uncut` gives the result of the same search with no `limit` and no `except first`. */
export function judgePlain(search, expected, { status, stdout }, uncut) {
  if (typeof status !== "number") return status;
  const nodes = nodesIn(search);
  const has = (...kinds) => nodes.some(({ kind }) => kinds.includes(kind));
  const isPadded = has("count", "total") || nodes.some(({ width }) => width);
  const bare = (text) => (isPadded ? text.replaceAll(" ", "") : text);
  const reached = expected.reached.map((entry) => ({ ...entry, printed: bare(entry.printed) }));
  const unpadded = { ...expected, reached, stdout: bare(expected.stdout) };
  const fault = judgeOutput(search, unpadded, bare(stdout));
  if (!fault || !expected.hasTies) return fault;

  const runsLater = nodes.some(
    (node) => node.kind === "run" && (node.parallel || takesBatch(node.command)),
  );
  if (
    runsLater ||
    has("count", "total", "succeeds", "stop", "list", "move", "copy", "rename", "delete", "replace")
  ) {
    const isFree = expected.splitsTie || has("stop");
    return isFree
      ? undefined
      : judgeOutput({ ...search, sorted: undefined }, { ...unpadded, reached: [] }, bare(stdout));
  }
  const all = uncut().reached;
  const groups = [...new Set(all.map(({ rank }) => rank))].map((rank) => ({
    pieces: all.filter((entry) => entry.rank === rank).map(({ printed }) => bare(printed)),
    count: reached.filter((entry) => entry.rank === rank).length,
  }));
  return isRunOf(bare(stdout), groups) ? undefined : fault;
}
