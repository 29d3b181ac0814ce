import { type Command, type HereDoc, parse, type Word, type WordPart } from "unbash";
import type { Span } from "../../../grammar/ir/index.ts";
import { type Edit, replace } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder, MARK } from "../text/excerpt.ts";
import { isShell, spanOf, walk } from "../text/syntax.ts";

/** A script that another script hands to a shell. */
export interface NestedScript {
  readonly excerpt: Excerpt;
  /** What each mark in it stands for. */
  readonly marks: ReadonlyMap<string, string>;
  /** The command that runs it. */
  readonly span: Span;
  /** It runs in a container or on another machine. */
  readonly isRemote: boolean;
}

const REMOTE = /^(?:docker|podman|kubectl|ssh|chroot|adb|lxc|vagrant)$/;
const LAUNCHERS = /^(?:sudo|doas|env|exec|command|nice|nohup|time|timeout|flock|xargs|find)$/;

type Quote = "" | "'" | '"';

const ENCODERS: Readonly<Record<Quote, (text: string) => string>> = {
  "": (text) => text && `'${ENCODERS["'"](text)}'`,
  "'": (text) => text.replaceAll("'", `'\\''`),
  '"': (text) => text.replace(/["$`\\]/g, "\\$&"),
};

function unescape(builder: ExcerptBuilder, span: Span, escapes: RegExp): void {
  builder.scan(span, escapes, (escape, { start, end }) =>
    builder.put(escape === "\\\n" ? "" : escape.slice(1), start, end),
  );
}

/** The outer shell expands `$dir` before the inner one reads, as a host does. */
function wordScript(builder: ExcerptBuilder, word: Word): Excerpt {
  const parts = word.parts ?? [];
  const addPart = (part: WordPart, escapes: RegExp): void => {
    if (part.type === "SingleQuoted") builder.copy(part.pos + 1, part.end - 1);
    else if (part.type === "Literal") unescape(builder, spanOf(part), escapes);
    else if (part.type !== "DoubleQuoted") builder.mark(part.pos, part.end);
    else for (const inner of part.parts) addPart(inner, /\\["$`\\\n]/g);
  };
  for (const part of parts) addPart(part, /\\[^]/g);

  const excerpt = builder.build();
  const quoteAt = (offset: number): Quote => {
    const type = parts.find((part) => part.pos < offset && offset < part.end)?.type;
    return type === "SingleQuoted" ? "'" : type === "DoubleQuoted" ? '"' : "";
  };
  const writeOne = (edit: Edit): Edit => {
    const span = excerpt.locate(edit.span);
    const [opening, closing] = [quoteAt(span.start), quoteAt(span.end)];
    const text = ENCODERS[opening](edit.replacement).replace(MARK, (mark) =>
      builder.marks.has(mark) && opening !== '"' ? `'"${mark}"'` : mark,
    );
    return replace(span, excerpt.reveal(opening === closing ? text : text + opening + closing));
  };
  return { ...excerpt, write: (edits) => edits.map(writeOne) };
}

function documentScript(builder: ExcerptBuilder, { body, delimiter }: HereDoc): Excerpt {
  if (delimiter?.quoted) return builder.copy(body.pos, body.end).build();
  for (const part of body.parts ?? [{ type: "Literal", pos: body.pos, end: body.end }]) {
    if (part.type === "Literal") unescape(builder, spanOf(part), /\\[$`\\\n]/g);
    else builder.mark(part.pos, part.end);
  }
  return builder.build((text) => text.replace(/[$`\\]/g, "\\$&"));
}

function scriptOf(command: Command, builder: ExcerptBuilder): Excerpt | undefined {
  const words = [command.name, ...command.args].filter((word) => word?.type === "Word");
  const at = words.findIndex((word) => isShell(word.value));
  const program = words[0]?.value ?? "";
  if (at < 0 || (at > 0 && !LAUNCHERS.test(program) && !REMOTE.test(program))) return undefined;
  const rest = words.slice(at + 1);
  const isFlag = (word: Word, index: number) =>
    word.value.startsWith("-") || /^-\w*o$/.test(rest[index - 1]?.value ?? "");
  const operand = rest.find((word, index) => !isFlag(word, index));
  const flags = rest.slice(0, operand && rest.indexOf(operand));
  if (operand) {
    return flags.some(({ value }) => /^-\w*c/.test(value))
      ? wordScript(builder, operand)
      : undefined;
  }
  const document = command.redirects.find((redirect) => redirect.type === "HereDoc");
  return document && documentScript(builder, document);
}

/** The scripts of `sh -c '…'` and `sh <<END`. `depth` is 1 for those of a host's own script. */
export function nestedScripts(script: string, depth: number): NestedScript[] {
  const scripts: NestedScript[] = [];
  walk(parse(script), (node, ancestors) => {
    if (node.type !== "Command") return;
    const builder = new ExcerptBuilder(script, depth);
    const excerpt = scriptOf(node, builder);
    if (!excerpt?.text.includes("find")) return;
    const isInBackticks = ancestors.some(
      (outer) => outer.type === "CommandExpansion" && outer.text.startsWith("`"),
    );
    scripts.push({
      excerpt: isInBackticks ? { ...excerpt, write: () => undefined } : excerpt,
      marks: builder.marks,
      span: spanOf(node),
      isRemote: REMOTE.test(node.name?.value ?? ""),
    });
  });
  return scripts;
}
