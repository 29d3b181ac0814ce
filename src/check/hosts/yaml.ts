import { type Document, isAlias, isMap, isScalar, isSeq, parseAllDocuments } from "yaml";
import type { YAMLMap } from "yaml";
import { type Excerpt, ExcerptBuilder, through, wholeOf } from "../text/excerpt.ts";
import { lineAt } from "../text/lines.ts";
import { interpreterOf, isShell } from "../text/syntax.ts";
import { ASKS_FOR_SYSTEM, isPlainValue, snippet, Unparsable } from "./host.ts";
import type { Host, Snippet } from "./host.ts";
import { scalarExcerpt } from "./yaml-scalar.ts";

/** What the mappings around a step have said about it. */
interface Scope {
  readonly shell?: string;
  readonly isWindows: boolean;
  readonly isSystemSpecific: boolean;
  readonly isInFlow: boolean;
  readonly settled: ReadonlySet<string>;
}

const EXPRESSION = /\$\{\{(?:'[^']*'|[^'])*?\}\}|<< *(?:parameters|pipeline)\.[\w.-]+ *>>/g;
const ALWAYS_SET = /^(?:github\.(?:workspace|action_path)|runner\.(?:temp|tool_cache))$/;
const RUNNER_VARIABLES = ["GITHUB_WORKSPACE", "RUNNER_TEMP", "RUNNER_TOOL_CACHE", "CI_PROJECT_DIR"];
/** Mappings whose keys are the user's own names, so that `run` there is no step. */
const DATA_KEYS = new Set(["env", "environment", "variables", "outputs", "matrix", "with"]);
const SCRIPT_KEYS = /^(?:(?:before|after)_)?(?:script|install)$/;
const usesScriptKeys = (file: string) => /(?:gitlab-ci|\.travis)\.ya?ml$/.test(file);

/** The runner pastes in each `${{ … }}` before the shell starts. */
function masked(value: string, variables: ReadonlySet<string>): [Excerpt, Set<string>] {
  const builder = new ExcerptBuilder(value);
  builder.scan(wholeOf(value), EXPRESSION, (_, { start, end }) => builder.mark(start, end));
  const settled = new Set(variables);
  for (const [mark, source] of builder.marks) {
    const name = source.slice(3, -2).trim();
    if (ALWAYS_SET.test(name) || variables.has(name.replace(/^env\./, ""))) settled.add(mark);
  }
  return [builder.build((fresh) => (fresh.includes("${{") ? undefined : fresh)), settled];
}

function enter(scope: Scope, map: YAMLMap, document: Document): Scope {
  const nodeAt = (...path: string[]) => {
    const node = map.getIn(path, true);
    return isAlias(node) ? node.resolve(document) : node;
  };
  const textAt = (...path: string[]) => nodeAt(...path)?.toString();
  const env = nodeAt("env") ?? nodeAt("variables");
  const plain = (isMap(env) ? env.items : []).filter(({ value }) => isPlainValue(String(value)));
  return {
    shell: textAt("shell") ?? textAt("defaults", "run", "shell") ?? scope.shell,
    isWindows: scope.isWindows || /windows/i.test(textAt("runs-on")?.replace(EXPRESSION, "") ?? ""),
    isSystemSpecific: scope.isSystemSpecific || ASKS_FOR_SYSTEM.test(textAt("if") ?? ""),
    isInFlow: scope.isInFlow || map.flow === true,
    settled: new Set([...scope.settled, ...plain.map(({ key }) => String(key))]),
  };
}

function snippetsOf(text: string, document: Document, file: string): Snippet[] {
  const snippets: Snippet[] = [];
  const columnOf = (offset: number) => offset - lineAt(text, offset).start;

  function readScript(node: unknown, scope: Scope, indent: number, headings: number[]): void {
    if (isSeq(node)) {
      const inner = { ...scope, isInFlow: scope.isInFlow || node.flow === true };
      for (const item of node.items) readScript(item, inner, columnOf(node.range?.[0] ?? 0), []);
    }
    if (!isScalar(node) || typeof node.value !== "string" || !node.range || !node.type) return;
    const runsShell = scope.shell ? isShell(interpreterOf(scope.shell)) : !scope.isWindows;
    if (!runsShell || !node.value.includes("find")) return;
    const { value, type: style, range } = node;
    const span = { start: range[0], end: range[1] };
    const scalar = scalarExcerpt(text, { value, style, span, indent, isInFlow: scope.isInFlow });
    const [script, settled] = masked(value, scope.settled);
    snippets.push(
      snippet(through(scalar, script), {
        headings: [...headings, span.start],
        isSystemSpecific: scope.isSystemSpecific,
        settled,
      }),
    );
  }

  function visit(node: unknown, outer: Scope, parentKey?: string): void {
    if (isSeq(node)) {
      const scope = { ...outer, isInFlow: outer.isInFlow || node.flow === true };
      for (const item of node.items) visit(item, scope);
    }
    if (!isMap(node)) return;
    const scope = enter(outer, node, document);
    for (const { key, value } of node.items) {
      if (!isScalar(key)) continue;
      const name = String(key.value);
      const isScript =
        (isScalar(value) && (name === "run" || (name === "command" && parentKey === "run"))) ||
        (!isMap(value) && SCRIPT_KEYS.test(name) && usesScriptKeys(file));
      if (isScript) readScript(value, scope, columnOf(key.range?.[0] ?? 0), [node.range?.[0] ?? 0]);
      else if (!DATA_KEYS.has(name) || parentKey === "jobs") visit(value, scope, name);
    }
  }

  const settled = new Set(RUNNER_VARIABLES);
  visit(document.contents, { isWindows: false, isSystemSpecific: false, isInFlow: false, settled });
  return snippets;
}

export const yaml: Host = {
  hasComments: true,
  snippets(text, file) {
    if (!/\brun["']?\s*:/.test(text) && !usesScriptKeys(file)) return [];
    return parseAllDocuments(text, { prettyErrors: false, uniqueKeys: false }).flatMap(
      (document) => {
        const [problem] = document.errors;
        if (problem)
          throw new Unparsable(`it is not valid YAML: ${problem.message}`, problem.pos[0]);
        return snippetsOf(text, document, file);
      },
    );
  },
};
