import { type Highlight, type HighlightClass, tokenize } from "../../grammar/index.ts";
import { visible } from "../../grammar/messages.ts";
import { type Child, element, fill } from "./dom.ts";

export type Language = "findc" | "shell" | "script";

/** Longer text is left plain: so many elements would slow the page. */
export const LONGEST_COLOURED = 200_000;

export const classFor = (kind: HighlightClass): string => `token-${kind}`;

/** Generated code is regular enough for a rough colouring. Each group has its class in order. */
const PATTERNS = {
  shell:
    /((?<!\S)#.*)|('[^']*'|"(?:[^"\\]|\\.)*")|((?<![^\s(])(?:find|xargs|if|then|else|fi|for|while|do|done|case|esac)(?![^\s;]))|((?<!\S)-[a-z][\w-]*)|\\./gi,
  script:
    /((?<!\S)\/\/.*|\/\*\*[^]*?\*\/)|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\\n]|\\.)*`)|((?<![\w.])(?:import|export|default|from|const|let|function|class|interface|return|yield|if|else|for|of|while|try|catch|finally|throw|new|async|await)(?![\w:]))|\\./g,
};
const GROUP_CLASSES: readonly HighlightClass[] = ["comment", "string", "keyword", "test"];

function highlightsOf(text: string, language: Language): Highlight[] {
  if (text.length > LONGEST_COLOURED) return [];
  if (language === "findc") return tokenize(text);
  return [...text.matchAll(PATTERNS[language])].flatMap((match) => {
    const kind = GROUP_CLASSES.find((_, group) => match[group + 1] !== undefined);
    return kind ? { start: match.index, end: match.index + match[0].length, class: kind } : [];
  });
}

/** Spells out the characters that could hide or reorder part of a command. */
const readable = (text: string): string => text.replace(/[^\n\t]+/g, visible);

export function coloured(text: string, language: Language): Child[] {
  const pieces: Child[] = [];
  let done = 0;
  for (const { start, end, class: kind } of highlightsOf(text, language)) {
    const token = element("span", classFor(kind), readable(text.slice(start, end)));
    pieces.push(readable(text.slice(done, start)), token);
    done = end;
  }
  return [...pieces, readable(text.slice(done))];
}

export const codeBlock = (text: string, language: Language): HTMLElement =>
  fill(element("pre", "code"), coloured(text.trimEnd(), language));

/** A message, with what it quotes in backticks set as code. */
export function prose(text: string): Child[] {
  return visible(text)
    .split(/`([^`]+)`/)
    .map((piece, index) => (index % 2 === 1 ? element("code", "", piece) : piece));
}

/** A stretch of the user's text, short enough for one line. */
export function excerpt(text: string): string {
  const line = visible(text.replace(/\s+/g, " "));
  return line.length > 40 ? `${line.slice(0, 39)}…` : line;
}
