import type { Diagnostic } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import { visible } from "./messages.ts";

export interface RenderOptions {
  readonly file?: string | undefined;
  readonly color?: boolean | undefined;
}

/** How much of a long line is shown before the span, of the span, and after it. */
const SHOWN = { before: 50, marked: 60, after: 30 };
const STYLES = { error: "1;31", warning: "1;33", strong: "1", margin: "34" };

/** The diagnostics as text for a terminal, ending in a newline; empty if there are none. */
export function renderDiagnostics(
  diagnostics: readonly Diagnostic[],
  source: string,
  options: RenderOptions = {},
): string {
  const blocks = (["warning", "error"] as const).flatMap((severity) => {
    const all = diagnostics.filter((diagnostic) => diagnostic.severity === severity);
    const shown = all.slice(0, LIMITS.errors).map((one) => render(one, source, options));
    const more = all.length - shown.length;
    return more > 0 ? [...shown, `… and ${more} more ${severity}${more > 1 ? "s" : ""}\n`] : shown;
  });
  return blocks.join("\n");
}

function render(diagnostic: Diagnostic, source: string, { file, color }: RenderOptions): string {
  const { severity, code, message, span, hint } = diagnostic;
  const paint = (style: keyof typeof STYLES, text: string): string =>
    color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const lines = [
    `${paint(severity, `${severity}[${code}]`)}: ${paint("strong", visible(message))}`,
  ];
  let gutter = " ";
  if (span.end > 0 && span.start < source.length) {
    const above = source.slice(0, span.start).split(/\r\n?|\n/);
    const before = (above.at(-1) ?? "").replace(/^\ufeff/, "");
    const [rest = ""] = source.slice(span.start).split(/[\r\n]/, 1);
    const length = span.end - span.start;
    const lead = shown(
      before.length > SHOWN.before + 10 ? `…${before.slice(-SHOWN.before)}` : before,
    );
    const marked = shown(clip(rest.slice(0, length), SHOWN.marked));
    const tail = shown(clip(rest.slice(length), SHOWN.after + Math.max(0, 40 - lead.length)));
    const marks = "^".repeat(Math.max(1, widthOf(marked)));
    const place = `${file ? `${visible(file)}:` : ""}${above.length}:${before.length + 1}`;
    gutter = " ".repeat(String(above.length).length);
    lines.push(
      `${gutter}${paint("margin", "-->")} ${place}`,
      `${paint("margin", `${above.length} |`)} ${lead}${marked}${tail}`,
      `${gutter} ${paint("margin", "|")} ${" ".repeat(widthOf(lead))}${paint(severity, marks)}`,
    );
  } else if (file) lines.push(`${gutter}${paint("margin", "-->")} ${visible(file)}`);
  if (hint) lines.push(`${gutter} ${paint("margin", "=")} hint: ${visible(hint)}`);
  return `${lines.join("\n")}\n`;
}

const clip = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

const shown = (text: string): string => visible(text.replaceAll("\t", "  "));

/** Terminal columns: none for a combining mark, two for East Asian characters and emoji. */
function widthOf(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;
  return text.replace(/\p{M}/gu, "").replace(wide, "  ").length;
}
