import { error, EXIT, FindcError, warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import type { Query } from "../../grammar/ir/index.ts";
import { headerLines, queryLines, type Origin } from "../origin.ts";
import { isType, runtimeFor, type Language, type Runtime } from "./declarations.ts";
import { Names } from "./names.ts";
import { queryMembers } from "./query.ts";
import { Scope, type Manner, type RuntimeName } from "./scope.ts";
import {
  docComment,
  isIdentifier,
  list,
  propertyKey,
  render,
  stringLiteral,
  type Block,
} from "./syntax.ts";
import { PARAMETER_TYPES } from "./values.ts";

export interface ScriptOptions {
  readonly language: Language;
  /** Run directly, the module takes a query's name first. By default, when there are several. */
  readonly isLibrary?: boolean;
  readonly runtime?: RuntimeSource;
  /** The text that the queries were read from, to show each above its code. */
  readonly source?: string;
  readonly origin?: Origin;
}

/** A module holds the part of the runtime that it needs, or imports it from `findc/runtime`. */
export type RuntimeSource = "inline" | "import";

const commented = (lines: readonly string[]): string[] =>
  lines.map((line) => `// ${line}`.trimEnd());

function valuesType({ parameters }: Query): string {
  const members = parameters.map(({ name, type, default: fallback }) => {
    const key = isIdentifier(name) ? name : stringLiteral(name);
    return `${key}${fallback === undefined ? "" : "?"}: ${PARAMETER_TYPES[type].typescript}`;
  });
  return members.length > 0 ? `<{ ${members.join("; ")} }>` : "";
}

function exportCode(query: Query, local: string | undefined, value: string): Block {
  const comment = docComment(query.comment);
  if (query.name === undefined) return [...comment, `export default ${value};`];
  if (local === query.name) return [...comment, `export const ${local} = ${value};`];
  const exported = isIdentifier(query.name) ? query.name : stringLiteral(query.name);
  return [...comment, `const ${local} = ${value};`, `export { ${local} as ${exported} };`];
}

function importLines(imports: Runtime["imports"]): string[] {
  return [...imports.keys()].sort().map((module) => {
    const names = list("{", imports.get(module) ?? [], "}", 80 - module.length);
    return `import ${names} from "${module}";`;
  });
}

/** The imports, and the code that follows the queries. */
function runtimeSections(
  uses: ReadonlySet<RuntimeName>,
  language: Language,
  from: RuntimeSource,
): { imports: string[]; rest: string[] } {
  if (from === "import") {
    const names = [...uses].sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
    const imported = names.map((name) => (isType(name) ? `type ${name}` : name));
    return { imports: importLines(new Map([["findc/runtime", imported]])), rest: [] };
  }
  const { imports, code } = runtimeFor(uses, language);
  const note = "// The rest is the part of findc's runtime that the code above needs.";
  return { imports: importLines(imports), rest: [note, code] };
}

function checkNames(queries: readonly Query[]): Diagnostic[] {
  const clash = queries.some(({ name }) => !name) && queries.find(({ name }) => name === "default");
  if (clash) {
    const message = "the unnamed search is already a module's default export";
    throw new FindcError(
      [error("unsupported", message, clash.span, "rename the query")],
      EXIT.refused,
    );
  }
  const message = "a module that exports `then` passes for a promise, so import() cannot load it";
  return queries
    .filter(({ name }) => name === "then")
    .map(({ span }) =>
      warning("thenable-module", message, span, "rename the query, or use a static import"),
    );
}

/** An ES module that exports a function for each query, and that node can run as a command. */
export function emitScript(
  queries: readonly Query[],
  {
    language,
    isLibrary = queries.length > 1,
    runtime = "inline",
    source = "",
    origin,
  }: ScriptOptions,
): { code: string; warnings: Diagnostic[] } {
  const names = new Names();
  const uses = new Set<RuntimeName>(["searchFunction", "isMain", isLibrary ? "dispatch" : "main"]);
  const locals = queries.map(({ name }) => name && names.claim(name));
  const parts = queries.map((query, index) => {
    const scope = new Scope(language);
    const variable = names.claim(query.name ? `${query.name}Query` : "query");
    const definition = [
      ...commented(queryLines(source, query)),
      `const ${variable}${scope.annotation("Query")} = {`,
      queryMembers(scope, query),
      "};",
    ];
    for (const name of scope.uses) uses.add(name);
    const value = `searchFunction${language === "ts" ? valuesType(query) : ""}(${variable})`;
    return {
      name: query.name,
      variable,
      code: render([...definition, "", ...exportCode(query, locals[index], value)]),
    };
  });

  const named = parts.flatMap(({ name, variable }) =>
    name ? [`${propertyKey(name)}: ${variable}`] : [],
  );
  const unnamed = parts.filter(({ name }) => !name).map(({ variable }) => variable);
  const only = parts[0]?.variable;
  const readsEnvironment =
    !isLibrary && queries[0]?.parameters.some((each) => each.default === undefined);
  if (readsEnvironment) uses.add("fromEnvironment");
  const start = isLibrary
    ? `dispatch(${[named.length > 0 ? list("{", named, "}") : "{}", ...unnamed].join(", ")})`
    : `main(${only}${readsEnvironment ? `, fromEnvironment(${only})` : ""})`;
  const { imports, rest } = runtimeSections(uses, language, runtime);
  const sections = [
    [...commented(headerLines(language, origin)), ...imports].join("\n"),
    ...parts.map(({ code }) => code),
    ...rest,
    `if (isMain(import.meta.url)) void ${start};`,
  ];
  return { code: `${sections.join("\n\n")}\n`, warnings: checkNames(queries) };
}

/**
 * The same code as the body of a function of `require` and `script`, to run without loading a
 * module. It returns the query's function, or runs the query as a command.
 */
export function emitBody(query: Query, form: "function" | "command", manner?: Manner): string {
  const scope = new Scope("js", manner);
  const [entryPoint, values]: [RuntimeName, string] =
    form === "command" ? ["command", ", {}, script"] : ["searchFunction", ""];
  const result = render([
    `return ${scope.use(entryPoint)}({`,
    queryMembers(scope, query),
    `}${values});`,
  ]);
  const { imports, code } = runtimeFor(scope.uses, "js");
  const loads = [...imports].map(
    ([module, names]) => `const { ${names.join(", ")} } = require("${module}");`,
  );
  return ['"use strict";', ...loads, code, result].join("\n");
}
