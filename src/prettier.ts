import type { Doc, Parser, Plugin, Printer, SupportLanguage } from "prettier";
import { FindcError } from "../grammar/diagnostics.ts";
import { layOut } from "../grammar/print/layout.ts";

/** Comments are laid out with the tokens around them, so Prettier sees a single node. */
export interface Root {
  readonly type: "root";
  readonly length: number;
  readonly doc: Doc;
}

function parse(source: string): Root {
  try {
    return { type: "root", length: source.length, doc: layOut(source) };
  } catch (problem) {
    const [first] = problem instanceof FindcError ? problem.diagnostics : [];
    if (!first) throw problem;
    const [start, end] = [positionOf(source, first.span.start), positionOf(source, first.span.end)];
    const message = [`${first.message} (${start.line}:${start.column})`, first.hint ?? []];
    // Prettier shows the line for an error that has a `loc`.
    throw Object.assign(new SyntaxError(message.flat().join("\n")), { loc: { start, end } });
  }
}

function positionOf(source: string, offset: number): { line: number; column: number } {
  const lines = source.slice(0, offset).split("\n");
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export const languages: SupportLanguage[] = [
  { name: "findc", parsers: ["findc"], extensions: [".findc"], vscodeLanguageIds: ["findc"] },
];

export const parsers: Record<"findc", Parser<Root>> = {
  findc: { astFormat: "findc", parse, locStart: () => 0, locEnd: ({ length }) => length },
};

export const printers: Record<"findc", Printer<Root>> = {
  findc: { print: ({ node }) => node.doc, getVisitorKeys: () => [] },
};

const plugin: Plugin<Root> = { languages, parsers, printers };

export default plugin;
