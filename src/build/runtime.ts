// Cuts the script runtime into the declarations that the emitter inlines, in both languages.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import ts from "typescript";
import type { Declaration } from "../../targets/typescript/declarations.ts";

const RUNTIME = new URL("../../targets/typescript/runtime/", import.meta.url);
const TABLE = new URL("../../targets/typescript/runtime.generated.ts", import.meta.url);
const BLANK_LINE = "// blank line";

function readRuntime(): { files: readonly ts.SourceFile[]; checker: ts.TypeChecker } {
  const names = readdirSync(RUNTIME).sort();
  const options = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.ESNext };
  const host = ts.createCompilerHost(options, true);
  // A checkout on Windows may have CRLF line ends.
  host.readFile = (file) => readFileSync(file, "utf8").replaceAll("\r\n", "\n");
  const paths = names.map((name) => fileURLToPath(new URL(name, RUNTIME)));
  const program = ts.createProgram(paths, options, host);
  return { files: program.getSourceFiles(), checker: program.getTypeChecker() };
}

function nameOf(statement: ts.Statement): string {
  const [node] = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  const name = node && "name" in node && node.name;
  if (name && typeof name === "object" && "text" in name) return String(name.text);
  throw new Error(`the runtime may hold only named declarations: ${statement.getText()}`);
}

/** The names in a statement that it does not declare itself: imports, globals and its siblings. */
function freeNames(
  statement: ts.Statement,
  checker: ts.TypeChecker,
): { values: Set<string>; all: Set<string> } {
  const [values, all] = [new Set<string>(), new Set<string>()];
  const visit = (node: ts.Node, inType: boolean): void => {
    if (ts.isIdentifier(node) && !isMemberName(node)) {
      const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
      const [home] = checker.resolveName(node.text, node, meaning, true)?.declarations ?? [];
      if (!home || home.pos < statement.pos || home.end > statement.end) {
        all.add(node.text);
        if (!inType) values.add(node.text);
      }
    }
    node.forEachChild((child) => visit(child, inType || ts.isTypeNode(child)));
  };
  visit(statement, isType(statement));
  return { values, all };
}

function isMemberName(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return false;
  return (
    ("name" in parent && parent.name === node) ||
    ("propertyName" in parent && parent.propertyName === node)
  );
}

const isType = (node: ts.Node): boolean =>
  ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);

function nodeImports(file: ts.SourceFile): [name: string, module: string][] {
  return file.statements
    .filter(ts.isImportDeclaration)
    .flatMap(({ moduleSpecifier, importClause }) => {
      const module = moduleSpecifier.getText().slice(1, -1);
      const bindings = importClause?.namedBindings;
      if (!module.startsWith("node:") || !bindings || !ts.isNamedImports(bindings)) return [];
      return bindings.elements.map(({ name }): [string, string] => [name.text, module]);
    });
}

async function stripTypes(source: string): Promise<string> {
  // TypeScript keeps comments, but not blank lines.
  const marked = source.replaceAll("\n\n", `\n${BLANK_LINE}\n`);
  const { outputText } = ts.transpileModule(marked, {
    compilerOptions: { target: ts.ScriptTarget.ESNext },
  });
  const plain = outputText.replaceAll(BLANK_LINE, "").replace(/^"use strict";\n/, "");
  return (await format(plain, { parser: "babel", printWidth: 100 })).trim();
}

export async function generateRuntime(): Promise<void> {
  const { files, checker } = readRuntime();
  const inputs = [readFileSync(new URL(import.meta.url), "utf8"), ...files.map(({ text }) => text)];
  const hash = createHash("sha256").update(inputs.join("\0")).digest("hex");
  // Formatting takes seconds, and the runtime seldom changes.
  if (existsSync(TABLE) && readFileSync(TABLE, "utf8").includes(hash)) return;

  const imports = new Map(files.flatMap(nodeImports));
  const declarations = new Map<string, Declaration>();
  for (const statement of files.flatMap((file) => file.statements)) {
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
    const name = nameOf(statement);
    if (declarations.has(name) || imports.has(name))
      throw new Error(`the runtime declares ${name} twice`);
    const text = statement
      .getFullText()
      .trim()
      .replace(/^export /m, "")
      .replaceAll("/* @__PURE__ */ ", "");
    const { values, all } = freeNames(statement, checker);
    declarations.set(name, {
      ts: text,
      js: isType(statement) ? "" : await stripTypes(text),
      values: [...values],
      types: [...all].filter((used) => !values.has(used)),
    });
  }
  const json = (entries: Iterable<unknown>) => JSON.stringify([...entries], undefined, 1);
  writeFileSync(
    TABLE,
    `// Generated from runtime/ by src/build/runtime.ts. Inputs: ${hash}
import type { Declaration } from "./declarations.ts";

export const IMPORTS: ReadonlyMap<string, string> = new Map(${json(imports)});

export const DECLARATIONS: ReadonlyMap<string, Declaration> = new Map(${json(declarations)});
`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await generateRuntime();
