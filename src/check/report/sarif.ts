import type { Finding } from "../check.ts";
import { RULES } from "../rules.ts";

/** A relative reference, or a `file:` URI for an absolute path. */
function uriOf(file: string): string {
  const path = file.replace(/^\.\//, "").split("/").map(encodeURIComponent).join("/");
  return path.startsWith("/") ? `file://${path}` : path;
}

function resultOf(finding: Finding) {
  const { file, line, column, endLine, endColumn, rule, severity, message, fix } = finding;
  const artifactLocation = { uri: uriOf(file) };
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  const advice = fix ? `. ${fix.safe ? "Write" : "Perhaps you meant"}: ${fix.command}` : "";
  return {
    ruleId: rule,
    ruleIndex: Object.keys(RULES).indexOf(rule),
    level: severity,
    // SARIF reads a lone brace as the edge of a placeholder.
    message: { text: (message + advice).replace(/[{}]/g, "$&$&") },
    locations: [{ physicalLocation: { artifactLocation, region } }],
  };
}

export function renderSarif(findings: readonly Finding[], version: string): string {
  const rules = Object.entries(RULES).map(([id, { summary, severity, kind }]) => ({
    id,
    shortDescription: { text: summary },
    help: { text: `${summary}. See docs/rules/${id}.md in the findc package.` },
    defaultConfiguration: { level: severity },
    properties: { tags: [kind] },
  }));
  const run = {
    tool: { driver: { name: "findc", version, rules } },
    columnKind: "unicodeCodePoints",
    results: findings.map(resultOf),
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return `${JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, null, 2)}\n`;
}
