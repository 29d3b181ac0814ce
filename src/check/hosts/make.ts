import { parse } from "unbash";
import type { Span } from "../../../grammar/ir/index.ts";
import { slice } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder } from "../text/excerpt.ts";
import { withoutLineBreaks } from "../text/one-line.ts";
import { interpreterOf, isShell } from "../text/syntax.ts";
import { type Host, optionsIn, type Snippet, snippet, Unparsable } from "./host.ts";
import { type MakeLine, makeLines } from "./make-lines.ts";
import { doubleDollars, expand, shellCalls } from "./make-text.ts";

/** `@`, `-` and `+`, and a variable such as `$(Q)` that stands for one of them. */
const RECIPE_FLAGS = /^(?:[\s@+-]|\\\n|\$[({]\w+[)}](?=[@+-]*find\s))*/;
const ALWAYS_SET = /^(?:[@<][DF]?|CURDIR|PWD|HOME|\.CURDIR|\.OBJDIR)$/;

/** Tells whether a reference is sure to give some text, as far as the makefile itself goes. */
function neverEmptyIn(
  text: string,
  lines: readonly MakeLine[],
  file: string,
): (reference: string) => boolean {
  // A fragment, or a makefile that includes others, gets variables from files that are not seen.
  const isPartial = /\.\w+$/.test(file) || /^[\s.-]*s?include\s/m.test(text);
  const values = new Map<string, string[]>();
  for (const line of lines) {
    if (line.kind !== "assignment" || line.operator === "+=") continue;
    const value = line.operator === "!=" ? "" : slice(text, line.span).trim();
    values.set(line.name, [...(values.get(line.name) ?? []), value]);
  }
  const answers = new Map<string, boolean>();
  const isNeverEmpty = (value: string): boolean => {
    if (!value.startsWith("$")) return value !== "";
    const [whole = "", long, short] = /^\$(?:[({]([^\s$(){}]+)[)}]|([^({]))/.exec(value) ?? [];
    const name = long ?? short;
    if (!name) return !/^\$[({](?:shell|wildcard|filter)/.test(value);
    if (!answers.has(name)) {
      answers.set(name, false); // for a variable that is defined by itself
      answers.set(
        name,
        values.get(name)?.every(isNeverEmpty) ?? (isPartial || ALWAYS_SET.test(name)),
      );
    }
    return answers.get(name) === true || isNeverEmpty(value.slice(whole.length));
  };
  return isNeverEmpty;
}

function recipeScript(text: string, spans: readonly Span[], prefix: string): ExcerptBuilder {
  const builder = new ExcerptBuilder(text);
  spans.forEach((span, index) => {
    const start = span.start + (RECIPE_FLAGS.exec(slice(text, span))?.[0].length ?? 0);
    expand(builder, { start, end: span.end }, "recipe", prefix);
    if (index < spans.length - 1) builder.copy(span.end, span.end + 1);
  });
  return builder;
}

/** `FINDFILES = find . -type f`, which recipes then use as a command. */
const holdsFind = (value: string) => /^\s*find\s.*(?<!\S)-[a-z]/s.test(value);

function runsAnotherLanguage(text: string, lines: readonly MakeLine[]): boolean {
  const shells = lines.filter((line) => line.kind === "assignment" && line.name === "SHELL");
  const isOther = (value: string) => !/[$@]/.test(value) && !isShell(interpreterOf(value));
  return shells.length > 0 && shells.every((line) => isOther(slice(text, line.span)));
}

export const makefile: Host = {
  hasComments: true,
  isBuildFile: true,
  snippets(text, file, isWanted) {
    const lines = makeLines(text);
    if (runsAnotherLanguage(text, lines)) return [];
    const isNeverEmpty = neverEmptyIn(text, lines, file);
    const isOneShell = /^\.ONESHELL\s*:/m.test(text);
    const options = optionsIn(text.match(/^\.?SHELL(?:FLAGS)?\s*[:+?]*=.*/gm)?.join(" ") ?? "");
    const snippets: Snippet[] = [];
    const sharedShells = new Map<number, Span[]>();
    for (const line of isOneShell ? lines : []) {
      if (line.kind !== "recipe") continue;
      sharedShells.set(line.rule, [...(sharedShells.get(line.rule) ?? []), line.span]);
    }

    function read(line: MakeLine): void {
      const add = (builder: ExcerptBuilder, excerpt: Excerpt, facts: Partial<Snippet> = {}) => {
        const settled = [...builder.marks].filter(([, reference]) => isNeverEmpty(reference));
        snippets.push(
          snippet(excerpt, {
            headings: line.kind === "recipe" ? [line.rule] : [line.lineStart],
            isSystemSpecific: line.isSystemSpecific,
            options,
            ...facts,
            settled: new Set(settled.map(([mark]) => mark)),
          }),
        );
      };
      for (const call of shellCalls(text, line.span, line.kind === "recipe")) {
        add(call.builder, line.kind === "canned" ? canned(call.excerpt, line.name) : call.excerpt);
      }
      if (line.kind === "recipe") {
        const spans = sharedShells.get(line.rule) ?? [line.span];
        if (spans[0] !== line.span) return;
        const builder = recipeScript(text, spans, line.prefix);
        const excerpt = builder.build((fresh) =>
          doubleDollars(fresh).replaceAll("\n", `\n${line.prefix}`),
        );
        add(builder, isOneShell ? excerpt : withoutLineBreaks(excerpt));
      } else if (
        line.kind === "assignment" &&
        (line.operator === "!=" || holdsFind(slice(text, line.span)))
      ) {
        const builder = new ExcerptBuilder(text);
        expand(builder, line.span, "assignment");
        const excerpt = builder.build((fresh) => doubleDollars(fresh).replaceAll("#", "\\#"));
        const isPart = line.operator !== "!=";
        add(builder, withoutLineBreaks(excerpt), { isFragment: isPart, getsMoreWords: isPart });
      } else if (line.kind === "canned") {
        const builder = recipeScript(text, [line.span], "\t");
        const excerpt = withoutLineBreaks(builder.build(doubleDollars));
        if (!parse(builder.text).errors?.length) add(builder, canned(excerpt, line.name));
      }
    }

    /** Text that goes through `$(eval …)` is expanded again, so how to spell a `$` is not known. */
    function canned(excerpt: Excerpt, name: string): Excerpt {
      const isEvaluated = text.split("\n").some((l) => /\$[({]eval\s/.test(l) && l.includes(name));
      if (!isEvaluated) return excerpt;
      return {
        ...excerpt,
        write: (edits) =>
          edits.some((edit) => /[$#\n]/.test(edit.replacement)) ? undefined : excerpt.write(edits),
      };
    }

    for (const line of lines) {
      try {
        if (isOneShell || isWanted(slice(text, line.span))) read(line);
      } catch (problem) {
        // Between `define` and `endef` is any text, and a reference may go on over several lines.
        if (!(problem instanceof Unparsable && line.kind === "canned")) throw problem;
      }
    }
    return snippets;
  },
};
