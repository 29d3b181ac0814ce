import type { Span } from "../../../grammar/ir/index.ts";
import { placeOfProse } from "../places/evidence.ts";
import type { Place } from "../places/place.ts";
import { slice } from "../text/edits.ts";
import { ExcerptBuilder } from "../text/excerpt.ts";
import { linesOf } from "../text/lines.ts";
import { withoutLineBreaks } from "../text/one-line.ts";
import { type Host, type Snippet, snippet } from "./host.ts";

export interface CodeBlock {
  /** Where its opening fence, or its first line, starts. */
  readonly start: number;
  readonly language: string;
  /** What stands before each line: the indentation of a list, or the `>` of a quotation. */
  readonly margin: string;
  /** Without the margin. */
  readonly lines: Span[];
  /** The system that the line or the heading above it names. */
  readonly place: Place | undefined;
}

const FENCE = /^([\s>]*(?:(?:[-*+]|\d+\.)\s+)?)(`{3,}(?!.*`)|~{3,})\s*\{?\.?([\w-]*)/;
const SCRIPT = /^(?:sh|bash|zsh|ksh|dash|shell|shell-?script)$/;
const SESSION = /^(?:|console|terminal|(?:sh|bash|shell)-?session)$/;
const PROMPT = /^(?:\S+@\S+\s?[$#%]|[$%❯]) +/;
/** `<directory>`, for the reader to fill in. */
const PLACEHOLDER = /(?<!<)<[a-z](?:[\w./-]| (?=\w))*>/gi;
const INDENT = /^(?: {4,}|\t+)(?=[^\s*+-])/;

/** Fenced blocks, and indented ones, which have no language. */
export function codeBlocks(text: string): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  let open: { block: CodeBlock; fence?: string } | undefined;
  let [heading, paragraph, isAfterBlank] = ["", "", true];
  for (const line of linesOf(text)) {
    const content = slice(text, line);
    const [, lead = "", fence = "", language = ""] = FENCE.exec(content) ?? [];
    if (open && !open.fence && (fence || !content.startsWith(open.block.margin))) open = undefined;
    const indent = isAfterBlank ? INDENT.exec(content)?.[0] : undefined;
    if (open?.fence && fence.startsWith(open.fence) && !language) open = undefined;
    else if (open) {
      const width = /^[\s>]*/.exec(content.slice(0, open.block.margin.length))?.[0].length ?? 0;
      open.block.lines.push({ start: line.start + width, end: line.end });
    } else if (fence || indent) {
      const margin = (fence ? lead : (indent ?? "")).replace(/[^\s>]/g, " ");
      const lines = fence ? [] : [{ start: line.start + margin.length, end: line.end }];
      const place = placeOfProse(paragraph) ?? placeOfProse(heading);
      open = {
        block: { start: line.start, language: language.toLowerCase(), margin, lines, place },
        fence,
      };
      blocks.push(open.block);
      paragraph = "";
    } else if (content.startsWith("#")) [heading, paragraph] = [content, ""];
    else if (content.trim()) paragraph = content;
    isAfterBlank = !content.trim();
  }
  return blocks;
}

/** What is typed after each prompt, with the lines that continue it. The rest is output. */
function typedIn(text: string, lines: readonly Span[]): Span[][] {
  const commands: Span[][] = [];
  let goesOn = false;
  for (const line of lines) {
    const content = slice(text, line);
    const prompt: string | undefined = (goesOn ? /^(?:> )?/ : PROMPT).exec(content)?.[0];
    if (prompt === undefined) continue;
    if (!goesOn) commands.push([]);
    commands.at(-1)?.push({ start: line.start + prompt.length, end: line.end });
    goesOn = /(?:\\|\||&&)$/.test(content);
  }
  return commands;
}

function snippetsOf(text: string, { start, language, margin, lines, place }: CodeBlock): Snippet[] {
  if (!SCRIPT.test(language) && !SESSION.test(language)) return [];
  const typed = typedIn(text, lines);
  const isCommand = (line: Span) => /^(?:sudo )?find\s|^#!.*sh\b/.test(slice(text, line));
  const isScript = typed.length === 0 && (SCRIPT.test(language) || lines.some(isCommand));
  return (isScript ? [lines] : typed).map((script) => {
    const builder = new ExcerptBuilder(text);
    script.forEach((line, index) => {
      if (index > 0) builder.put("\n", script[index - 1]?.end ?? 0, line.start);
      builder.scan(line, PLACEHOLDER, (_, at) => builder.mark(at.start, at.end));
    });
    const excerpt = builder.build((fresh) => fresh.replaceAll("\n", `\n${margin}`));
    return snippet(isScript ? excerpt : withoutLineBreaks(excerpt), {
      headings: [start],
      settled: new Set(builder.marks.keys()),
      placeAt: () => place,
      isZsh: language === "zsh",
      isFragment: true,
    });
  });
}

export const markdown: Host = {
  hasComments: true,
  snippets: (text) => codeBlocks(text).flatMap((block) => snippetsOf(text, block)),
};
