// Turns measurements into ratios and verdicts, and those into Markdown.
import { PLACE_NAMES } from "./rows.js";

/** One comparison for each of a row's peers. It has no `ratio` if the peer is absent. */
export function compare(row, results) {
  const ours = results.get("findc");
  return row.against.map(({ label, peers, target }) => {
    const [fastest] = peers
      .filter((name) => results.has(name))
      .sort((a, b) => results.get(a).seconds - results.get(b).seconds);
    const theirs = results.get(fastest);
    const peer = fastest && peers.length > 1 ? `${label}: ${fastest}` : label;
    return { row, peer, ours, theirs, target, ratio: theirs && ours.seconds / theirs.seconds };
  });
}

export const formatRatio = (ratio) =>
  ratio >= 10 ? ratio.toFixed(1) : ratio.toFixed(ratio < 0.1 ? 3 : 2);

function formatTime(seconds) {
  if (seconds >= 1) return `${seconds.toFixed(2)} s`;
  return `${(seconds * 1000).toFixed(seconds < 0.1 ? 1 : 0)} ms`;
}

const formatRun = (run) =>
  run
    ? formatTime(run.seconds) + (run.megabytes ? `, ${run.megabytes.toFixed(0)} MB` : "")
    : "absent";

/** A comparison beside its targets, for whoever runs the benchmark. */
export function verdict({ row, peer, ours, ratio, target }) {
  if (!ratio) return `${peer}: absent`;
  const judge = (goal, isMet) => ` (${goal}: ${isMet ? "met" : "MISSED"})`;
  const time = target ? judge(`at most ${target}`, ratio <= target) : "";
  const isBounded = row.megabytes && ours.megabytes;
  const memory = isBounded
    ? judge(`under ${row.megabytes} MB`, ours.megabytes < row.megabytes)
    : "";
  return `${peer}: ${formatRatio(ratio)}${time}${memory}`;
}

const figures = ({ ours, theirs, ratio }) => [
  formatRun(ours),
  formatRun(theirs),
  ratio ? formatRatio(ratio) : "",
];

function table(heads, lines) {
  if (lines.length === 0) return [];
  const widths = heads.map((head, column) =>
    Math.max(head.length, ...lines.map((cells) => cells[column].length)),
  );
  const all = [heads, widths.map((width) => "-".repeat(width)), ...lines];
  return all
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

export function markdown(comparisons, setting) {
  const peers = comparisons.filter(({ row }) => !row.isGrowth);
  const growth = comparisons.filter(({ row }) => row.isGrowth);
  const against = peers.map((one, index) => {
    const isFirst = one.row !== peers[index - 1]?.row;
    const [ours, ...rest] = figures(one);
    const heading = isFirst ? [one.row.work, PLACE_NAMES[one.row.place] ?? "", ours] : ["", "", ""];
    return [...heading, one.peer, ...rest];
  });
  const blocks = [
    table(["work", "on", "findc", "peer", "the peer", "ratio"], against),
    table(
      ["growth of", "whole", "a tenth", "ratio"],
      growth.map((one) => [one.row.work, ...figures(one)]),
    ),
    setting.map((line) => `- ${line}`).join("\n"),
  ];
  return blocks.flat().join("\n\n");
}
