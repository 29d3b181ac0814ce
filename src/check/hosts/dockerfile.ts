import type { Span } from "../../../grammar/ir/index.ts";
import { Stages } from "../places/stages.ts";
import { slice } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder, through } from "../text/excerpt.ts";
import { lineAt } from "../text/lines.ts";
import { withoutLineBreaks } from "../text/one-line.ts";
import { interpreterOf, isShell } from "../text/syntax.ts";
import { execScript, execWords } from "./docker-exec.ts";
import { type Host, isPlainValue, optionsIn, type Snippet, snippet, Unparsable } from "./host.ts";

interface Instruction {
  readonly start: number;
  readonly name: string;
  /** What follows the name and its flags, with continuation lines joined. */
  readonly operands: Excerpt;
  /** Each here-document's lines, and the line that ends it. */
  readonly documents: readonly { readonly body: Span; readonly closing: Span }[];
}

const HEAD = /^\s*(?:ONBUILD\s+)?(?:HEALTHCHECK\s+(?:--\S+\s+)*(?=CMD))?(\w*)\s*(?:--\S+\s+)*/i;
/** Quoted text comes first, so that a `<<` inside it is passed over. */
const HERE_DOCUMENT = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|(?<!\S)\d*<<(-?)(["']?)([^\s<"']+)\2/g;

function escapeCharacter(text: string): string {
  const directives = /^(?:#\s*\w+\s*=.*\n)*/.exec(text)?.[0] ?? "";
  return /^#\s*escape\s*=\s*`/im.test(directives) ? "`" : "\\";
}

function* instructions(text: string): Generator<Instruction> {
  const escape = escapeCharacter(text);
  let at = 0;
  const nextLine = () => {
    const line = lineAt(text, at);
    at = line.end + 1;
    return line;
  };
  const readDocument = (delimiter: string, dropsTabs: boolean, opening: number) => {
    for (const start = at; at < text.length;) {
      const closing = nextLine();
      const line = slice(text, closing);
      if ((dropsTabs ? line.replace(/^\t+/, "") : line) === delimiter) {
        return { body: { start, end: closing.start }, closing };
      }
    }
    throw new Unparsable(`the here-document has no closing ${delimiter}`, opening);
  };

  while (at < text.length) {
    const joined = new ExcerptBuilder(text);
    let start: number | undefined;
    for (let goesOn = true; goesOn && at < text.length;) {
      const line = nextLine();
      const content = slice(text, line).trimEnd();
      if (/^\s*(?:#|$)/.test(content)) continue;
      start ??= line.start;
      goesOn = content.endsWith(escape);
      joined.copy(line.start, line.start + content.length - (goesOn ? 1 : 0));
    }
    if (start === undefined) return;

    const [head = "", word = ""] = HEAD.exec(joined.text) ?? [];
    const name = word.toUpperCase();
    const rest = new ExcerptBuilder(joined.text).copy(head.length, joined.text.length);
    const documents = [];
    const openings = /^(?:RUN|COPY|ADD)$/.test(name) ? rest.text.matchAll(HERE_DOCUMENT) : [];
    for (const [, dash, , delimiter] of openings) {
      if (delimiter) documents.push(readDocument(delimiter, dash === "-", start));
    }
    yield { start, name, operands: through(joined.build(), rest.build()), documents };
  }
}

function scriptOf(text: string, instruction: Instruction, usesShell: boolean): Excerpt | undefined {
  const { operands, documents } = instruction;
  const words = execWords(operands.text);
  if (words) return through(operands, execScript(operands.text, words));
  const [first] = documents;
  if (!first) return usesShell ? withoutLineBreaks(operands) : undefined;

  const builder = new ExcerptBuilder(text);
  if (/^<<\S+$/.test(operands.text)) {
    const { body } = first;
    const opening = slice(text, lineAt(text, body.start)).trim();
    const isScript = opening.startsWith("#!") ? isShell(interpreterOf(opening)) : usesShell;
    return isScript ? builder.copy(body.start, body.end).build() : undefined;
  }
  // With a command around them, Docker hands the here-documents to the shell.
  for (let at = 0; at < operands.text.length; at++) {
    const { start, end } = operands.locate({ start: at, end: at + 1 });
    builder.copy(start, end);
  }
  builder.copy(first.body.start - 1, documents.at(-1)?.closing.end ?? text.length);
  const excerpt = builder.build();
  const breaksFirstLine = ({ span, replacement }: { span: Span; replacement: string }) =>
    span.start <= operands.text.length && replacement.includes("\n");
  const write: Excerpt["write"] = (edits) =>
    edits.some(breaksFirstLine) ? undefined : excerpt.write(edits);
  return usesShell ? { ...excerpt, write } : undefined;
}

/** The variables that an `ENV` or `ARG` gives a plain value. */
function plainVariables(operands: string): string[] {
  const pairs = operands.replace(/^(\w+)\s+(?=[^=]*$)/, "$1=").matchAll(/(\w+)=("[^"]*"|\S*)/g);
  return [...pairs].flatMap(([, name = "", value = ""]) =>
    isPlainValue(value.replaceAll('"', "").replace(/\$\{?\w+\}?/g, "")) ? [name] : [],
  );
}

export const dockerfile: Host = {
  hasComments: true,
  isBuildFile: true,
  snippets(text) {
    const snippets: Snippet[] = [];
    const stages = new Stages(text);
    let shell = ["sh"];
    let settled = new Set<string>();
    for (const instruction of instructions(text)) {
      const { name, operands, start } = instruction;
      if (name === "FROM") {
        shell = ["sh"];
        stages.from(operands.text);
      } else if (name === "SHELL") shell = execWords(operands.text) ?? ["sh"];
      else if (name === "ENV" || name === "ARG") {
        if (name === "ARG") stages.argument(operands.text);
        settled = new Set([...settled, ...plainVariables(operands.text)]);
      } else if (name === "RUN" || name === "CMD" || name === "ENTRYPOINT") {
        const excerpt = scriptOf(text, instruction, shell.some(isShell));
        if (!excerpt) continue;
        const placeAt = stages.run(excerpt.text);
        const options = optionsIn(shell.join(" "));
        snippets.push(snippet(excerpt, { headings: [start], settled, placeAt, options }));
      }
    }
    return snippets;
  },
};
