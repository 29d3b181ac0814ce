import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic as EditorDiagnostic,
  DiagnosticSeverity,
  type Range,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic, Fix } from "../../grammar/diagnostics.ts";
import { problemsOf } from "./problems.ts";
import { rangeOf } from "./ranges.ts";

const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };
const LONGEST_QUOTE = 40;

/** Editors ask for quick fixes each time the cursor moves. */
const known = new WeakMap<TextDocument, { text: string; target: string; problems: Diagnostic[] }>();

function problemsIn(document: TextDocument, target: string): Diagnostic[] {
  const text = document.getText();
  const last = known.get(document);
  if (last?.text === text && last.target === target) return last.problems;
  const problems = problemsOf(text, target);
  known.set(document, { text, target, problems });
  return problems;
}

function forEditor(document: TextDocument, problem: Diagnostic): EditorDiagnostic {
  const { span, severity, code, message, hint } = problem;
  return {
    range: rangeOf(document, span),
    severity: SEVERITIES[severity],
    code,
    source: "findc",
    message: hint ? `${message}\n${hint}` : message,
  };
}

export function diagnose(document: TextDocument, target: string): EditorDiagnostic[] {
  return problemsIn(document, target).map((problem) => forEditor(document, problem));
}

function quoted(text: string): string {
  const characters = [...text.trim().replace(/\s+/g, " ")];
  const rest = characters.length > LONGEST_QUOTE ? "…" : "";
  return `\`${characters.slice(0, LONGEST_QUOTE).join("")}${rest}\``;
}

function titleOf({ span, replacement }: Fix, source: string): string {
  const old = source.slice(span.start, span.end);
  if (replacement.trim() === "") return `Remove ${quoted(old)}`;
  return `${old.trim() === "" ? "Insert" : "Change to"} ${quoted(replacement)}`;
}

/** The fixes of the problems that touch the range. */
export function quickFixes(document: TextDocument, range: Range, target: string): CodeAction[] {
  const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  return problemsIn(document, target).flatMap((problem) => {
    const { span, fix } = problem;
    if (!fix || [span, fix.span].every(({ start, end }) => end < from || start > to)) return [];
    const edit = { range: rangeOf(document, fix.span), newText: fix.replacement };
    return {
      title: titleOf(fix, document.getText()),
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [forEditor(document, problem)],
      edit: { changes: { [document.uri]: [edit] } },
    };
  });
}
