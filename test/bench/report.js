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

const formatMemory = (megabytes) => (megabytes ? `${megabytes.toFixed(0)} MB` : "not measured");
const formatRun = (run) =>
  run
    ? formatTime(run.seconds) + (run.megabytes ? `, ${formatMemory(run.megabytes)}` : "")
    : "absent";

/** Each target of a comparison, and whether it was met; undefined if that is not known. */
function outcomes({ row, ours, ratio, target }) {
  return [
    target && { goal: `≤ ${target}`, isMet: ratio && ratio <= target },
    row.megabytes && {
      goal: `< ${row.megabytes} MB`,
      isMet: ours.megabytes && ours.megabytes < row.megabytes,
    },
  ].filter(Boolean);
}

const verdict = ({ goal, isMet }) =>
  `${goal}: ${isMet === undefined ? "not measured" : isMet ? "met" : "**missed**"}`;

const figures = (comparison) => [
  formatRun(comparison.ours),
  formatRun(comparison.theirs),
  comparison.ratio ? formatRatio(comparison.ratio) : "",
  outcomes(comparison).map(verdict).join("; "),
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
  const known = comparisons.flatMap(outcomes).filter(({ isMet }) => isMet !== undefined);
  const against = peers.map((one, index) => {
    const isFirst = one.row !== peers[index - 1]?.row;
    const heading = isFirst ? [one.row.work, PLACE_NAMES[one.row.place] ?? ""] : ["", ""];
    return [...heading, one.peer, ...figures(one)];
  });
  const blocks = [
    `Targets met: ${known.filter(({ isMet }) => isMet).length} of ${known.length}.`,
    table(["work", "on", "peer", "findc", "the peer", "ratio", "target"], against),
    table(
      ["growth of", "whole", "a tenth", "ratio", "target"],
      growth.map((one) => [one.row.work, ...figures(one)]),
    ),
    setting.map((line) => `- ${line}`).join("\n"),
  ];
  return blocks.flat().join("\n\n");
}
