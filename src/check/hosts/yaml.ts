import { type Document, isAlias, isMap, isScalar, isSeq, parseAllDocuments } from "yaml";
import type { YAMLMap } from "yaml";
import { asksForSystem } from "../places/conditions.ts";
import { placeOfStep } from "../places/jobs.ts";
import { type Data, isData } from "../data.ts";
import { type Excerpt, ExcerptBuilder, MARK, through, wholeOf } from "../text/excerpt.ts";
import { lineAt } from "../text/lines.ts";
import { interpreterOf, isShell } from "../text/syntax.ts";
import { mentionsOfFind } from "../unread.ts";
import { isPlainValue, optionsIn, snippet, Unparsable } from "./host.ts";
import type { Filter, Host, ShellOption, Snippet } from "./host.ts";
import { scalarExcerpt } from "./yaml-scalar.ts";

/** What the mappings around a step have said about it. */
interface Scope {
  /** The mappings themselves, the outermost first. */
  readonly maps: readonly YAMLMap[];
  readonly shell?: string;
  readonly isWindows: boolean;
  readonly isSystemSpecific: boolean;
  readonly isInFlow: boolean;
  /** The script belongs to a tool that is not known, or to one that runs it elsewhere. */
  readonly isLoose?: boolean;
  readonly settled: ReadonlySet<string>;
}

const EXPRESSION = /\$\{\{(?:'[^']*'|[^'])*?\}\}|<< *(?:parameters|pipeline)\.[\w.-]+ *>>/g;
const TEMPLATE = /\$?\{\{.*?\}\}/gs;
const ALWAYS_SET =
  /^(?:github\.(?:workspace|action_path)|runner\.(?:temp|tool_cache)|(?:ROOT|TASKFILE|TASK)_DIR)$/;
const RUNNER_VARIABLES = ["GITHUB_WORKSPACE", "RUNNER_TEMP", "RUNNER_TOOL_CACHE", "CI_PROJECT_DIR"];
/** Mappings whose keys are the user's own names, so that `run` there is no step. */
const DATA_KEYS = new Set(["env", "environment", "variables", "outputs", "matrix", "with"]);

/** How one kind of YAML file holds its scripts, besides the `run` steps that any may have. */
interface Kind {
  readonly file: RegExp;
  readonly keys?: RegExp;
  /** Any key of this mapping may hold a script, as a task does in its short form. */
  readonly parent?: string;
  /** What is pasted in before the shell starts. */
  readonly pasted?: RegExp;
  readonly options?: readonly ShellOption[];
}

const KINDS: readonly Kind[] = [
  {
    file: /gitlab-ci|(?:^|\/)\.gitlab\//,
    keys: /^(?:(?:before|after)_)?script$/,
    options: ["errexit", "pipefail"],
  },
  { file: /\.circleci\//, options: ["errexit", "pipefail"] },
  { file: /\.travis\.ya?ml$/, keys: /^(?:(?:before|after)_)?(?:script|install)$/ },
  {
    file: /(?:azure|bitbucket)-pipelines|\.(?:azure[\w-]*|pipelines)\/|\.cirrus\./,
    keys: /^(?:bash|(?:\w+[_-])?script)$/,
  },
  { file: /\.drone\.|\.woodpecker|buildspec/, keys: /^commands$/ },
  {
    file: /taskfile[^/]*$|(?:^|\/)\.?taskfiles\//i,
    keys: /^(?:cmds?|sh|defer|status|preconditions)$/,
    parent: "tasks",
    pasted: /\{\{.*?\}\}/gs,
  },
];

/** Ansible's `shell`, a container's `sh -c`, and a block of lines of which one starts with find. */
function holdsShell(key: string, value: unknown, map: YAMLMap): boolean {
  if (/(?:^|\.)shell$/.test(key)) return !isMap(value);
  if (isSeq(value)) {
    const words = ["entrypoint", "command", "args"].map((name) => String(map.get(name)));
    return /^(?:command|args|entrypoint)$/.test(key) && /sh"[^]*"-\w*c"/.test(words.join());
  }
  const isProse = /desc|body|text|message|note|summary|doc|example|help|usage|content|prompt/i.test(
    key,
  );
  const isBlock = isScalar(value) && value.type === "BLOCK_LITERAL";
  return isBlock && !isProse && /^\s*find\s+[./"$~]/m.test(String(value.value));
}

const kindOf = (file: string) => KINDS.find((kind) => kind.file.test(file));

/** The runner pastes in each `${{ … }}` before the shell starts. */
function masked(
  value: string,
  pasted: RegExp,
  variables: ReadonlySet<string>,
): [Excerpt, Set<string>] {
  const builder = new ExcerptBuilder(value);
  builder.scan(wholeOf(value), pasted, (_, { start, end }) => builder.mark(start, end));
  const settled = new Set(variables);
  for (const [mark, source] of builder.marks) {
    const name = source.replace(/^\$?\{\{\s*\.?|\s*\}\}$/g, "");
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
  const plain = [nodeAt("env"), nodeAt("variables"), nodeAt("vars")]
    .flatMap((variables) => (isMap(variables) ? variables.items : []))
    .filter(({ value }) => isPlainValue(String(value).replace(/\{\{\s*\.\w+\s*\}\}(?=\/)/, "")));
  return {
    maps: [...scope.maps, map],
    shell: textAt("shell") ?? textAt("defaults", "run", "shell") ?? scope.shell,
    isWindows: scope.isWindows || /windows/i.test(textAt("runs-on")?.replace(EXPRESSION, "") ?? ""),
    isSystemSpecific:
      scope.isSystemSpecific || asksForSystem(textAt("if") ?? textAt("condition") ?? ""),
    isInFlow: scope.isInFlow || map.flow === true,
    settled: new Set([...scope.settled, ...plain.map(({ key }) => String(key))]),
  };
}

/** CI services start the shell with `-e`, and a workflow's `shell: bash` adds pipefail. */
function optionsOf({ shell, maps }: Scope, kind: Kind | undefined): ShellOption[] {
  const isSet = maps.some((map) => String(map.get("set")).includes("pipefail"));
  if (isSet || shell === "bash") return ["errexit", "pipefail"];
  return ["errexit", ...(shell ? optionsIn(shell) : (kind?.options ?? []))];
}

function snippetsOf(
  text: string,
  document: Document,
  kind: Kind | undefined,
  isWanted: Filter,
): Snippet[] {
  const values = new Map<YAMLMap, unknown>();
  function dataOf(map: YAMLMap): Data {
    try {
      if (!values.has(map)) values.set(map, map.toJS(document));
    } catch {
      values.set(map, {}); // an alias that leads nowhere, or too many of them
    }
    const value = values.get(map);
    return isData(value) ? value : {};
  }

  const snippets: Snippet[] = [];
  const columnOf = (offset: number) => offset - lineAt(text, offset).start;

  function readScript(node: unknown, scope: Scope, indent: number, headings: number[]): void {
    if (isSeq(node)) {
      const inner = { ...scope, isInFlow: scope.isInFlow || node.flow === true };
      for (const item of node.items) readScript(item, inner, columnOf(node.range?.[0] ?? 0), []);
    }
    if (isMap(node)) visit(node, scope);
    if (!isScalar(node) || typeof node.value !== "string" || !node.range || !node.type) return;
    const { isLoose } = scope;
    const runsShell = scope.shell ? isShell(interpreterOf(scope.shell)) : !scope.isWindows;
    if (!(isLoose ? mentionsOfFind(node.value).length > 0 : runsShell) || !isWanted(node.value))
      return;
    const { value, type: style, range } = node;
    const span = { start: range[0], end: range[1] };
    const scalar = scalarExcerpt(text, { value, style, span, indent, isInFlow: scope.isInFlow });
    const [script, settled] = masked(
      value,
      isLoose ? TEMPLATE : (kind?.pasted ?? EXPRESSION),
      scope.settled,
    );
    const place = placeOfStep(scope.maps.map(dataOf));
    snippets.push(
      snippet(through(scalar, script), {
        headings: [...headings, span.start],
        isSystemSpecific: scope.isSystemSpecific,
        settled,
        placeAt: () => place,
        options: optionsOf(scope, kind),
        // Nothing is known of what is pasted in, or of the machine that it is sent to.
        ...(isLoose && {
          settled: new Set(script.text.match(MARK)),
          placeAt: () => place ?? [],
          options: [],
          isFragment: true,
        }),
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
        (!isMap(value) && (kind?.keys?.test(name) || (parentKey && parentKey === kind?.parent)));
      const [indent, heading] = [columnOf(key.range?.[0] ?? 0), node.range?.[0] ?? 0];
      if (isScript) readScript(value, scope, indent, [heading]);
      else if (!kind && holdsShell(name, value, node))
        readScript(value, { ...scope, isLoose: true }, indent, [heading]);
      else if (!DATA_KEYS.has(name) || parentKey === "jobs") visit(value, scope, name);
    }
  }

  const settled = new Set(RUNNER_VARIABLES);
  visit(document.contents, {
    maps: [],
    isWindows: false,
    isSystemSpecific: false,
    isInFlow: false,
    settled,
  });
  return snippets;
}

export const yaml: Host = {
  hasComments: true,
  isBuildFile: true,
  snippets(text, file, isWanted) {
    const kind = kindOf(file);
    const hasSteps = /\brun["']?\s*:/.test(text) || kind?.keys;
    if (!hasSteps && mentionsOfFind(text).length === 0) return [];
    return parseAllDocuments(text, { prettyErrors: false, uniqueKeys: false, merge: true }).flatMap(
      (document) => {
        const [problem] = document.errors;
        if (problem && !hasSteps) return [];
        if (problem)
          throw new Unparsable(`it is not valid YAML: ${problem.message}`, problem.pos[0]);
        return snippetsOf(text, document, kind, isWanted);
      },
    );
  },
};
