import type { Finding } from "../check.ts";

/** Control characters from a checked file must not reach the terminal. */
export const printable = (text: string): string =>
  text.replace(/\\\r?\n\s*/g, "").replace(/\p{Cc}/gu, (character) => {
    if (character === "\t") return character;
    return character === "\n"
      ? "\\n"
      : `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  });

export function renderText(findings: readonly Finding[]): string {
  const lines = findings.flatMap(({ file, line, column, severity, message, rule, fix }, index) => {
    const heading = `${file}:${line}:${column}: ${severity}: ${message} [${rule}]`;
    const next = findings[index + 1];
    // One rewrite mends all of a command's portability findings, and is shown after the last.
    const isShownLater =
      next?.file === file &&
      next.fix?.span.start === fix?.span.start &&
      next.fix?.command === fix?.command;
    if (!fix || isShownLater) return [heading];
    return [heading, `  ${fix.safe ? "fix" : "suggestion"}: ${fix.command}`];
  });
  return lines.map((line) => `${printable(line)}\n`).join("");
}

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

export function summarize(findings: readonly Finding[], files: number, fixed: number): string {
  const safe = findings.filter(({ fix }) => fix?.safe).length;
  const unsafe = findings.filter(({ fix }) => fix && !fix.safe).length;
  return [
    `${counted(files, "file")} checked`,
    fixed > 0 && `${counted(fixed, "finding")} fixed`,
    `${counted(findings.length, "finding")}${fixed > 0 ? " left" : ""}`,
    safe > 0 && `--fix mends ${safe}`,
    unsafe > 0 && `--unsafe-fixes mends ${unsafe}${safe > 0 ? " more" : ""}`,
  ]
    .filter(Boolean)
    .join("; ");
}
