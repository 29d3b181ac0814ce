import { type Command, type HereDoc, parse, type Word, type WordPart } from "unbash";
import type { Span } from "../../../grammar/ir/index.ts";
import type { Script } from "../script.ts";
import { type Edit, replace, slice } from "../text/edits.ts";
import { type Excerpt, ExcerptBuilder, MARK } from "../text/excerpt.ts";
import { lineAt } from "../text/lines.ts";
import { interpreterOf, isShell, spanOf, walk } from "../text/syntax.ts";
import { optionsIn, type ShellOption } from "./host.ts";

/** A script that another script hands to a shell. */
export interface NestedScript {
  readonly excerpt: Excerpt;
  /** What each mark in it stands for. */
  readonly marks: ReadonlyMap<string, string>;
  /** The command that runs it. */
  readonly span: Span;
  /** The word that names the shell, or whatever else takes the script. */
  readonly shell: Span;
  readonly options: readonly ShellOption[];
  /** The same shell runs it, as it does an alias. */
  readonly sharesShell: boolean;
  readonly getsMoreWords: boolean;
  /** The command names the shell. Otherwise the text may be read by other rules. */
  readonly namesShell: boolean;
  /** It runs in a container or on another machine. */
  readonly isRemote: boolean;
}

const REMOTE =
  /(?:^|[^a-z])(?:docker|podman|kubectl|ssh|chroot|adb|lxc|vagrant|container|nspawn|remote)(?![a-z])/i;
const PRINTS = /^(?:echo|printf|print|which|type)$/;
/** `ssh`, `watch`, and functions with names such as `run_in_container`. */
const RUNS_STRING = /^(?:watch|vagrant|adb)$|(?:^|_)(?:ssh|run|exec|chroot|remote)(?:$|_)/;
const MAY_NEST =
  /sh["']?(?:\s+-|\s*<<)|\b(?:alias|eval|trap|su|runuser|flock|script)\s|["'].*\bfind\s|\bssh\s|<</;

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

/** The word or here-document that a command hands to a shell, and the word that names the shell. */
interface Handed {
  readonly source: Word | HereDoc;
  readonly shell: Word;
  readonly flags?: string;
}

function handedToShell(command: Command, words: readonly Word[]): Handed | undefined {
  const at = words.findIndex((word) => isShell(word.value));
  const shell = words[at];
  if (!shell || (at > 0 && PRINTS.test(words[0]?.value ?? ""))) return undefined;
  const rest = words.slice(at + 1);
  const isFlag = (word: Word, index: number) =>
    word.value.startsWith("-") || /^-\w*o$/.test(rest[index - 1]?.value ?? "");
  const operand = rest.find((word, index) => !isFlag(word, index));
  const flags = ` ${rest
    .slice(0, operand && rest.indexOf(operand))
    .map(({ value }) => value)
    .join(" ")}`;
  if (operand) return / -\w*c/.test(flags) ? { source: operand, shell, flags } : undefined;
  const document = command.redirects.find((redirect) => redirect.type === "HereDoc");
  return document && { source: document, shell, flags };
}

/** `cat > run.sh <<END`, or a here-document that starts as a shell script does. */
function writesScript({ name, args, redirects }: Command, { body }: HereDoc): boolean {
  const opening = /^\s*(#!.*)/.exec(body.text)?.[1];
  if (opening) return isShell(interpreterOf(opening));
  const files = redirects.flatMap((redirect) =>
    redirect.type !== "HereDoc" && redirect.operator.startsWith(">") ? [redirect.target] : [],
  );
  const isScript = (word: { text: string } | undefined) =>
    /\.(?:ba)?sh["']?$/.test(word?.text ?? "");
  return (
    files.some(isScript) ||
    ([name, args[0]].some((word) => word?.text === "tee") && args.some(isScript))
  );
}

/** The string of `eval`, `trap`, `su -c`, `ssh` and the like. */
function handedAsString(command: Command, all: readonly Word[]): Handed | undefined {
  const [shell, ...args] = all[0]?.value === "sudo" ? all.slice(1) : all;
  if (!shell) return undefined;
  const last = args.at(-1);
  const afterFlag = args[args.findIndex(({ value }) => /^(?:-\w*c|--command)$/.test(value)) + 1];
  const sourceOf = (): Word | HereDoc | undefined => {
    if (shell.value === "trap") return args.find(({ value }) => value !== "--");
    if (shell.value === "eval") return args.length === 1 ? last : undefined;
    if (/^(?:su|runuser|flock|script)$/.test(shell.value))
      return afterFlag === args[0] ? undefined : afterFlag;
    const document = command.redirects.find((redirect) => redirect.type === "HereDoc");
    if (shell.value === "ssh" && document) return document;
    if (document) return writesScript(command, document) ? document : undefined;
    const text = last?.value ?? "";
    if (RUNS_STRING.test(shell.value))
      return /\bfind\s+(?:[-./"'$~]|\S+\s+-)/.test(text) ? last : undefined;
    const isRemote = all.slice(0, 3).some((word) => word !== last && REMOTE.test(word.value));
    return isRemote && !PRINTS.test(shell.value) && /^find\s+[./$]/.test(text) ? last : undefined;
  };
  const source = sourceOf();
  return source && { source, shell };
}

/** `alias name='…'`, as the word after the `=`. */
function aliasesOf({ name, args }: Command): Handed[] {
  if (name?.value !== "alias") return [];
  return args.flatMap((word) => {
    if (word.type === "Assignment")
      return word.value.type === "Word" ? [{ source: word.value, shell: name }] : [];
    const [first, ...parts] = word.parts ?? [];
    return first?.text.endsWith("=")
      ? [{ source: { ...word, type: "Word", parts }, shell: name }]
      : [];
  });
}

/** `${(f)"$(find …)"}`, which bash takes for one name. */
function* inZshExpansions(script: Script): Iterable<NestedScript> {
  const { text } = script;
  for (const { 0: lead, index } of text.matchAll(/(?:\$\{(?:\([^()]*\))?"?)+(?=\$\(find\s)/g)) {
    const start = index + lead.length;
    const isRead = script
      .around({ start, end: start + 1 })
      .some(({ type, pos }) => type === "CommandExpansion" && pos === start);
    let length = 0;
    walk(parse(text.slice(start, lineAt(text, start).end)), ({ type, pos, end }) => {
      if (type === "CommandExpansion" && pos === 0) length = end;
    });
    if (isRead || length === 0 || /^\s*#/.test(slice(text, lineAt(text, start)))) continue;
    const span = { start: start + 2, end: start + length - 1 };
    const excerpt = new ExcerptBuilder(text).copy(span.start, span.end).build();
    const facts = { sharesShell: true, getsMoreWords: false, namesShell: false, isRemote: false };
    yield { ...facts, excerpt, marks: new Map(), span, shell: span, options: [] };
  }
}

/** The scripts that this one hands to a shell. `depth` is 1 for those of a host's own script. */
export function nestedScripts(script: Script, depth: number): NestedScript[] {
  const scripts = [...inZshExpansions(script)];
  if (!MAY_NEST.test(script.text)) return scripts;
  walk(script.tree, (node, ancestors) => {
    if (node.type !== "Command") return;
    const words = [node.name, ...node.args].filter((word) => word?.type === "Word");
    const handed = handedToShell(node, words) ?? handedAsString(node, words);
    for (const { source, shell, flags = "" } of handed ? [handed] : aliasesOf(node)) {
      const builder = new ExcerptBuilder(script.text, depth);
      const excerpt =
        source.type === "HereDoc" ? documentScript(builder, source) : wordScript(builder, source);
      const isInBackticks = ancestors.some(
        (outer) => outer.type === "CommandExpansion" && outer.text.startsWith("`"),
      );
      const launchers = words.filter(
        ({ pos }, at) =>
          pos <= shell.pos || (source.type === "Word" && !flags && at < 3 && pos < source.pos),
      );
      scripts.push({
        excerpt: isInBackticks ? { ...excerpt, write: () => undefined } : excerpt,
        marks: builder.marks,
        span: spanOf(node),
        shell: spanOf(shell),
        options: optionsIn(flags),
        sharesShell: /^(?:alias|eval|trap)$/.test(shell.value),
        namesShell: isShell(shell.value),
        getsMoreWords: shell.value === "alias",
        isRemote: launchers.some(({ value }) => REMOTE.test(value)),
      });
    }
  });
  return scripts;
}
