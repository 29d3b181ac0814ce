import { createHash } from "node:crypto";
import { RULES } from "../rules.ts";
import { withAdvice } from "./advice.ts";
import type { Report } from "./text.ts";

const KINDS = {
  input: "The command cannot run as it is written.",
  portability: "The command does not do the same on every system that it runs on.",
  trap: "The command is valid, and most likely does not do what its author meant.",
};

/** A relative reference, or a `file:` URI for an absolute path. */
function uriOf(file: string): string {
  const path = file.replace(/^\.\//, "").split("/").map(encodeURIComponent).join("/");
  return path.startsWith("/") ? `file://${path}` : path;
}

/** Stays the same when lines above the finding come or go. `seen` counts lines that are alike. */
function fingerprintOf({ finding, lines }: Report, seen: Map<string, number>): string {
  const line = (lines[finding.line - 1] ?? "").replace(/\s+/g, "");
  const hash = createHash("sha256").update(`${finding.file}\n${line}`).digest("hex").slice(0, 16);
  seen.set(hash, (seen.get(hash) ?? 0) + 1);
  return `${hash}:${seen.get(hash)}`;
}

function resultOf(report: Report, seen: Map<string, number>) {
  const { finding } = report;
  const { file, line, column, endLine, endColumn, rule, severity } = finding;
  const artifactLocation = { uri: uriOf(file) };
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    ruleId: rule,
    ruleIndex: Object.keys(RULES).indexOf(rule),
    level: severity,
    // SARIF reads a lone brace as the edge of a placeholder.
    message: { text: withAdvice(finding).replace(/[{}]/g, "$&$&") },
    locations: [{ physicalLocation: { artifactLocation, region } }],
    partialFingerprints: { primaryLocationLineHash: fingerprintOf(report, seen) },
  };
}

export function renderSarif(reports: readonly Report[], version: string): string {
  const rules = Object.entries(RULES).map(([id, { summary, severity, kind }]) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary}. ${KINDS[kind]}` },
    help: { text: `${summary}. See docs/rules/${id}.md in the findc package.` },
    defaultConfiguration: { level: severity },
    properties: { tags: [kind] },
  }));
  const seen = new Map<string, number>();
  const run = {
    tool: { driver: { name: "findc", version, rules } },
    columnKind: "unicodeCodePoints",
    results: reports.map((report) => resultOf(report, seen)),
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return `${JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
