import type { Span } from "../../../grammar/ir/index.ts";
import { systemOfRunner } from "../places/images.ts";
import type { Place } from "../places/place.ts";
import { slice } from "../text/edits.ts";
import { ExcerptBuilder } from "../text/excerpt.ts";
import { linesOf } from "../text/lines.ts";
import { withoutLineBreaks } from "../text/one-line.ts";
import { interpreterOf, isShell } from "../text/syntax.ts";
import { type Host, optionsIn, type Snippet, snippet } from "./host.ts";

interface Recipe {
  readonly start: number;
  /** The `[…]` lines above it. */
  readonly attributes: string;
  readonly body: Span[];
}

const HEADER = /^@?[\w-]+(?:'[^']*'|"[^"]*"|[^:'"\n])*:(?!=)/;
const BACKTICKS = /^(?:export\s+)?[\w-]+\s*:=[^`\n#]*(`{3}|`)([^]*?)\1/dgm;

function recipesIn(text: string): Recipe[] {
  const recipes: Recipe[] = [];
  let [attributes, isOpen] = ["", false];
  for (const line of linesOf(text)) {
    const content = slice(text, line);
    if (/^(?:\s|$)/.test(content)) {
      if (isOpen && content.trim()) recipes.at(-1)?.body.push(line);
    } else if (content.startsWith("[")) attributes += content;
    else if (!content.startsWith("#")) {
      isOpen = HEADER.test(content);
      if (isOpen) recipes.push({ start: line.start, attributes, body: [] });
      attributes = "";
    }
  }
  return recipes;
}

function placeOf(attributes: string): Place | undefined {
  const names = attributes.match(/(?<=[[,]\s*)(?:linux|macos|windows|\w+bsd)(?=\s*[\],])/g);
  return names?.flatMap((name) => {
    const system = systemOfRunner(name);
    return system ? [{ system, reason: `the recipe is marked [${name}]` }] : [];
  });
}

/** The lines that one shell runs: all of a script, or else each line with those that continue it. */
function scriptsOf(text: string, body: readonly Span[], isScript: boolean): Span[][] {
  const scripts: Span[][] = [];
  let goesOn = false;
  for (const line of body) {
    if (goesOn) scripts.at(-1)?.push(line);
    else scripts.push([line]);
    goesOn = isScript || slice(text, line).endsWith("\\");
  }
  return scripts;
}

export const justfile: Host = {
  hasComments: true,
  isBuildFile: true,
  snippets(text) {
    const shell = /^set\s+shell\s*:=\s*\[(.*)\]/m.exec(text)?.[1]?.replace(/["',]/g, " ") ?? "sh";
    const constants = [...text.matchAll(/^(?:export\s+)?([\w-]+)\s*:=\s*(?!""|''|`)\S/gm)];
    const isNeverEmpty = (source: string) => {
      const name = source.slice(2, -2).trim();
      return /_dir(?:ectory)?\(\)/.test(name) || constants.some(([, known]) => known === name);
    };
    const snippets: Snippet[] = [];

    for (const { start, attributes, body } of recipesIn(text)) {
      const [, indent = "", opening = ""] =
        /^(\s*)(.*)/.exec(body[0] ? slice(text, body[0]) : "") ?? [];
      const script = /\bscript\b(?:\(["'](.*?)["'])?/.exec(attributes);
      const runner = opening.startsWith("#!") ? opening : script && (script[1] ?? "sh -e");
      if (!isShell(interpreterOf(runner ?? shell))) continue;
      for (const lines of scriptsOf(text, body, runner !== null)) {
        const builder = new ExcerptBuilder(text);
        for (const [index, line] of lines.entries()) {
          const flags = runner === null && index === 0 ? /^\s*[@-]*/.exec(slice(text, line)) : null;
          const skipped = flags?.[0].length ?? Math.min(indent.length, line.end - line.start);
          if (index > 0) builder.put("\n", line.start - 1, line.start + skipped);
          builder.scan(
            { ...line, start: line.start + skipped },
            /\{{4}|\{\{.*?\}\}/g,
            (match, at) =>
              match === "{{{{"
                ? builder.put("{{", at.start, at.end)
                : builder.mark(at.start, at.end),
          );
        }
        const excerpt = builder.build((fresh) =>
          fresh.replaceAll("{{", "{{{{").replaceAll("\n", `\n${indent}`),
        );
        const settled = [...builder.marks].filter(([, source]) => isNeverEmpty(source));
        snippets.push(
          snippet(runner === null ? withoutLineBreaks(excerpt) : excerpt, {
            headings: [start],
            settled: new Set(settled.map(([mark]) => mark)),
            placeAt: () => placeOf(attributes),
            options: optionsIn(runner ?? shell),
          }),
        );
      }
    }

    for (const match of isShell(interpreterOf(shell)) ? text.matchAll(BACKTICKS) : []) {
      const [start, end] = match.indices?.[2] ?? [0, 0];
      const builder = new ExcerptBuilder(text).copy(start, end);
      const excerpt = builder.build((fresh) => (fresh.includes("`") ? undefined : fresh));
      snippets.push(snippet(withoutLineBreaks(excerpt)));
    }
    return snippets;
  },
};
