import type { Diagnostic, Fix } from "../../../grammar/diagnostics.ts";
import { LIMITS } from "../../../grammar/index.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { excerpt, prose } from "../code.ts";
import { button, type Child, element } from "../dom.ts";

/** What a message can do to the text that it is about. */
export interface Editable {
  select(source: string, span: Span): void;
  applyFix(source: string, fix: Fix): void;
}

type Tone = Diagnostic["severity"] | "success";

export const SEVERITY_LABELS = { error: "Error", warning: "Warning" } as const;

export function message(tone: Tone, label: string, ...body: Child[]): HTMLElement {
  const heading = element("strong", "label", label);
  return element("li", `message ${tone}`, heading, element("div", "message-body", ...body));
}

export function messageText({ message: text, hint }: Diagnostic): Child[] {
  return [element("p", "", ...prose(text)), hint && element("p", "quiet", ...prose(hint))];
}

export function fixLabel(source: string, { span, replacement }: Fix): string {
  const inserted = excerpt(replacement.trim());
  if (inserted === "") return `Remove ${excerpt(source.slice(span.start, span.end).trim())}`;
  return `${span.start === span.end ? "Insert" : "Change to"} ${inserted}`;
}

function placeOf(source: string, { start }: Span): string {
  const above = source.slice(0, start).split("\n");
  return `Line ${above.length}:${(above.at(-1)?.length ?? 0) + 1}`;
}

function describe(diagnostic: Diagnostic, source: string, text: Editable): HTMLElement {
  const { severity, code, span, fix } = diagnostic;
  const label = code === "unsupported" ? "Refused" : SEVERITY_LABELS[severity];
  const actions = element(
    "div",
    "actions",
    fix && button("fix", () => text.applyFix(source, fix), fixLabel(source, fix)),
    span.end > 0 && button("link", () => text.select(source, span), placeOf(source, span)),
    element("span", "quiet", code),
  );
  return message(severity, label, ...messageText(diagnostic), actions);
}

export function describeAll(
  diagnostics: readonly Diagnostic[],
  source: string,
  text: Editable,
): Child[] {
  const more = diagnostics.length - LIMITS.errors;
  return [
    ...diagnostics.slice(0, LIMITS.errors).map((one) => describe(one, source, text)),
    more > 0 && element("li", "message quiet", `… and ${more} more`),
  ];
}
