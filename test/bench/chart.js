// The ratios as bars on a logarithmic scale, growing left from 1 for a win and right for a loss.
import { formatRatio } from "./report.js";
import { PLACE_NAMES } from "./rows.js";

const [WIDTH, MARGIN, LINE, TOP] = [860, 20, 20, 84];
const PLOT = { left: 330, right: 790 };
const TICKS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10];

// It paints its own ground, since the page around it may not follow the system's scheme.
const STYLE = `
svg { --ground: #ffffff; --ink: #1f2328; --soft: #59636e; --grid: #d8dee4; --win: #1f77c4; --loss: #d9730d; font: 12px system-ui, sans-serif }
@media (prefers-color-scheme: dark) { svg { --ground: #0d1117; --ink: #e6edf3; --soft: #9da7b1; --grid: #30363d; --win: #58a6ff; --loss: #f0a04b } }
text { fill: var(--ink) }
.ground { fill: var(--ground) } .soft { fill: var(--soft) } .strong { font-weight: 600 }
.win { fill: var(--win) } .loss { fill: var(--loss) }
.grid { stroke: var(--grid) } .even { stroke: var(--soft) }
`;

function xOf(ratio) {
  const [least, most] = [TICKS[0], TICKS.at(-1)];
  const share = Math.log(Math.min(Math.max(ratio, least), most) / least) / Math.log(most / least);
  return Math.round(PLOT.left + share * (PLOT.right - PLOT.left));
}

const plain = (words) =>
  words.replaceAll("`", "").replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const text = (x, y, words, style = "", anchor = "start") =>
  `<text x="${x}" y="${y}" class="${style}" text-anchor="${anchor}">${plain(words)}</text>`;
const rule = (x, from, to, style) =>
  `<line x1="${x}" x2="${x}" y1="${from}" y2="${to}" class="${style}"/>`;

function bar({ peer, ratio }, y) {
  const [even, end] = [xOf(1), xOf(ratio)];
  const shape = `x="${Math.min(even, end)}" y="${y - 10}" width="${Math.max(1, Math.abs(end - even))}" height="12"`;
  return [
    text(MARGIN + 14, y, peer, "soft"),
    ...TICKS.map((tick) => rule(xOf(tick), y - 14, y - 14 + LINE, tick === 1 ? "even" : "grid")),
    `<rect ${shape} class="${ratio <= 1 ? "win" : "loss"}"/>`,
    text(WIDTH - MARGIN, y, formatRatio(ratio), "", "end"),
  ];
}

export function chart(comparisons) {
  const shown = comparisons.filter(({ row, ratio }) => ratio && !row.isGrowth && !row.megabytes);
  const title = "findc's time divided by each peer's";
  const shapes = [
    text(MARGIN, 28, title, "strong"),
    text(MARGIN, 46, "Left of 1, findc is faster.", "soft"),
    ...TICKS.map((tick) => text(xOf(tick), TOP - 10, String(tick), "soft", "middle")),
  ];
  let y = TOP - 14;
  for (const [index, comparison] of shown.entries()) {
    const { row } = comparison;
    if (row !== shown[index - 1]?.row) {
      y += LINE + 4;
      shapes.push(
        text(MARGIN, y, row.place ? `${row.work}, ${PLACE_NAMES[row.place]}` : row.work, "strong"),
      );
    }
    y += LINE;
    shapes.push(...bar(comparison, y));
  }
  const size = `width="${WIDTH}" height="${y + MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${WIDTH} ${y + MARGIN}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    `<rect ${size} rx="6" class="ground"/>`,
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
