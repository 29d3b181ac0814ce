import { printable as escapeControls } from "../../../targets/typescript/runtime/terminal.ts";
import type { Finding, FindingProblem } from "../check.ts";

/** A finding, with the lines of the file that it is in. */
export interface Report {
  readonly finding: Finding;
  readonly lines: readonly string[];
}

/** How much of a long line is shown before the marked part, of it, and after it. */
const SHOWN = { before: 60, marked: 70, after: 40 };
const LONGEST_FIX = { characters: 320, lines: 8 };
const STYLES = { error: "1;31", warning: "1;33", strong: "1", faint: "2", fix: "32" };

type Paint = (style: keyof typeof STYLES, text: string) => string;

/** On one line, and with no control character but the tab. */
export const printable = (text: string): string =>
  text
    .replace(/\\\r?\n\s*/g, "")
    .split("\t")
    .map(escapeControls)
    .join("\t");

/** Terminal columns: none for a combining mark, two for an emoji or an East Asian character. */
const widthOf = (text: string): number =>
  [
    ...text
      .replace(/\p{M}/gu, "")
      .replace(
        /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60]/gu,
        "  ",
      ),
  ].length;

const clipped = (characters: readonly string[], most: number): string[] =>
  characters.length > most ? [...characters.slice(0, most - 1), "…"] : [...characters];

/** The line, and below it a row that marks each problem's part. */
function excerptOf(
  text: string,
  problems: readonly FindingProblem[],
  paint: Paint,
): [string, string] {
  const characters = [...text];
  const shown = (part: readonly string[]) => printable(part.join("")).replaceAll("\t", " ");
  let [code, marks, at] = ["", "", text.search(/\S|$/)];
  for (const { line, column, endLine, endColumn, severity } of problems.toSorted(
    (a, b) => a.column - b.column,
  )) {
    const start = Math.max(at, column - 1);
    const end = Math.max(start, endLine === line ? endColumn - 1 : characters.length);
    if (marks && end === start) continue;
    const lead = shown(clipped(characters.slice(at, start).reverse(), SHOWN.before).reverse());
    const marked = shown(clipped(characters.slice(start, end), SHOWN.marked));
    code += lead + marked;
    marks += " ".repeat(widthOf(lead)) + paint(severity, "^".repeat(Math.max(1, widthOf(marked))));
    at = end;
  }
  return [code + shown(clipped(characters.slice(at), SHOWN.after)), marks];
}

const fits = (lines: readonly string[]): boolean =>
  lines.join().length <= LONGEST_FIX.characters && lines.length <= LONGEST_FIX.lines;

/** The whole command on few lines, or else only the lines that the file does not have yet. */
function abridged(command: string, source: readonly string[]): string[] {
  const whole = command
    .replace(/[ \t]*\\\n\s*/g, " ")
    .replace(/\t+/g, " ")
    .split(/\n\s*/);
  if (fits(whole)) return whole;
  return command
    .split("\n")
    .map((line) => (source.some((old) => old.includes(line.trim())) ? "…" : line.trim()))
    .filter((line, at, all) => line !== "…" || all[at - 1] !== "…");
}

function fixLines({ fix }: Finding, source: readonly string[], paint: Paint): string[] {
  if (!fix) return [];
  const label = fix.safe ? "fix:" : "suggestion:";
  const lines = abridged(fix.command, source);
  if (!fits(lines) || lines.every((line) => line === "…")) {
    return [`  ${label} too long to show here; see --diff${fix.safe ? "" : " --unsafe-fixes"}`];
  }
  return lines.map(
    (line, index) =>
      `  ${index ? " ".repeat(label.length) : label} ${paint("fix", printable(line))}`,
  );
}

function render({ finding, lines }: Report, paint: Paint): string[] {
  const { file, line, column, problems, notes } = finding;
  const said = problems.map(({ severity, message, rule }, index) => {
    const lead = index === 0 ? paint("strong", printable(`${file}:${line}:${column}:`)) : "  also";
    return `${lead} ${paint(severity, `${severity}:`)} ${printable(message)} ${paint("faint", `[${rule}]`)}`;
  });
  const numbers = [...new Set(problems.map((problem) => problem.line))].sort((a, b) => a - b);
  const margin = (label: string | number) =>
    paint("faint", `  ${String(label).padStart(String(numbers.at(-1)).length)} |`);
  const source = numbers.flatMap((number) => {
    const own = problems.filter((problem) => problem.line === number);
    const [code, marks] = excerptOf(lines[number - 1] ?? "", own, paint);
    return [`${margin(number)} ${code}`.trimEnd(), `${margin("")} ${marks}`];
  });
  return [
    ...said,
    ...source,
    ...notes.map((note) => `  note: ${printable(note)}`),
    ...fixLines(finding, lines, paint),
  ];
}

export function renderText(reports: readonly Report[], hasColor: boolean): string {
  const paint: Paint = (style, text) => (hasColor ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  return reports.map((report) => `${render(report, paint).join("\n")}\n\n`).join("");
}
