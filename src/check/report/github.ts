import type { Finding } from "../check.ts";
import { withAdvice } from "./advice.ts";
import { printable } from "./text.ts";

const escapeData = (text: string) => printable(text).replaceAll("%", "%25");
const escapeProperty = (text: string) =>
  escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

/** Workflow commands, which GitHub Actions shows beside the lines of a pull request. */
export function renderAnnotations(findings: readonly Finding[]): string {
  const lines = findings.map((finding) => {
    const { file, line, column, endLine, endColumn, severity, rule } = finding;
    // GitHub takes columns only within one line.
    const columns = line === endLine && { col: column, endColumn };
    const properties = Object.entries({
      file: file.replace(/^\.\//, ""),
      line,
      ...columns,
      endLine,
      title: `findc ${rule}`,
    });
    const head = properties.map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    return `::${severity} ${head.join(",")}::${escapeData(withAdvice(finding))}\n`;
  });
  return lines.join("");
}
