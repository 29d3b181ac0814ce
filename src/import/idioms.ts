import { FindcError, warning } from "../../grammar/diagnostics.ts";
import {
  and,
  constant,
  isField,
  joinLiterals,
  literalOf,
  not,
  or,
} from "../../grammar/ir/index.ts";
import type {
  Expression,
  Needle,
  RegexNode,
  Replacement,
  Span,
  Template,
} from "../../grammar/ir/index.ts";
import { outcomesOf, typesIn } from "../../grammar/ir/type-sets.ts";
import { accepts, has } from "../../targets/dialects/index.ts";
import { effect, printPath, printTemplate } from "../reader/meaning/actions.ts";
import { attempt } from "../reader/meaning/failures.ts";
import {
  followOf,
  isChildrenFirst,
  isOneFilesystem,
  textOf,
  type Reader,
} from "../reader/meaning/reader.ts";
import { BASIC, EXTENDED, GNU_BASIC, GNU_EXTENDED, readRegex } from "../reader/meaning/regexes.ts";
import { readOptions } from "../reader/syntax/options.ts";
import type { Call, Word } from "../reader/syntax/types.ts";
import { readArguments } from "../reader/tools/arguments.ts";
import { readGrep } from "../reader/tools/grep.ts";
import { readSed, splitScript } from "../reader/tools/sed.ts";
import { formatOption, readFormat, templateOf } from "../reader/tools/stat.ts";
import { combine, holdsAtStart, type Start } from "./starts.ts";

/** Where in the search a command is run. */
export interface Place {
  /** What is known of every entry that gets here. */
  readonly guard: Expression;
  /** There is no `-prune`, but perhaps one right beside the command. */
  readonly prunesNothingElse: boolean;
  readonly starts: readonly Start[];
  readonly reader: Reader;
}

export interface Use extends Place {
  readonly call: Call;
  readonly span: Span;
}

/**
 * The test or action of the language that does what the command does, if there is one. `use.call`
 * is without its last word, which stands for the entries.
 */
export function idiomFor(use: Use): Expression | undefined {
  const { call, reader, span } = use;
  if (call.program === "rm" || call.program === "sed") {
    if (!isPlain(call) || followOf(reader.find) === "links") return undefined;
    return call.program === "rm" ? removal(use) : replacement(use);
  }
  if (call.program === "stat") return printing(use);
  const search = contentSearch(use);
  if (!search) return undefined;
  const { output, needle } = search;
  const test = (): Expression => containsTest(use, needle);
  if (output === "quiet") return test();
  if (output === "lines" && !readGrep(call)?.flags.includes("I")) {
    const message = 'grep says when a binary file matches, and "print lines" passes over it';
    reader.warn(warning("binary-files", message, span));
  }
  if (output === "lines") return and(test(), effect({ kind: "printLines", needle, span }));
  return and(test(), effect(printPath(output, span)));
}

export const isPlain = ({ wrappers, words }: Call): boolean =>
  wrappers.length === 0 && !words.some(({ globs }) => globs);

const mayBe = (type: "link" | "directory", { guard }: Use): boolean =>
  typesIn(outcomesOf(guard).ifTrue).includes(type);

function warnOfLinks(use: Use, what: string): void {
  if (!mayBe("link", use) || followOf(use.reader.find) === "links") return;
  const message = `${use.call.program} also reads a file through a link, and "${what}" does not`;
  use.reader.warn(warning("links-not-read", message, use.span));
}

export function containsTest(use: Use, needle: Needle): Expression {
  warnOfLinks(use, "contains");
  return { kind: "contains", needle, span: use.span };
}

export interface ContentSearch {
  /** Nothing, the matching lines, or each file's path with this terminator. */
  readonly output: "quiet" | "lines" | "\n" | "\0";
  readonly needle: Needle;
}

/** By grep's flags, in order and without those that only say how to match. */
const OUTPUTS = new Map<string, ContentSearch["output"]>([
  ["q", "quiet"],
  ["lq", "quiet"],
  ["l", "\n"],
  ["Hl", "\n"],
  ["Zl", "\0"],
  ["Hn", "lines"],
  ["HIn", "lines"],
]);

export function contentSearch({ call, reader }: Use): ContentSearch | undefined {
  const grep = isPlain(call) ? readGrep(call) : undefined;
  const [pattern, ...others] = grep?.patterns ?? [];
  if (!grep || !pattern || others.length > 0 || grep.files.length > 0) return undefined;
  const { flags } = grep;
  const output = OUTPUTS.get([...flags.replace(/[isEFG]/g, "")].sort().join(""));
  if (!output || pattern.value === "" || pattern.value?.includes("\n")) return undefined;
  const ignoreCase = flags.includes("i");
  if (flags.includes("F"))
    return {
      output,
      needle: { kind: "literal", text: textOf(pattern, "text", reader), ignoreCase },
    };
  if (pattern.value === undefined) return undefined;
  const escapes = has(reader.system, "grep has GNU escapes");
  const needle = needleOf(pattern.value, pattern, {
    extended: flags.includes("E"),
    escapes,
    ignoreCase,
  });
  return needle && { output, needle };
}

function needleOf(
  regex: string,
  word: Word,
  how: { extended: boolean; escapes: boolean; ignoreCase: boolean; captures?: boolean },
): Needle | undefined {
  const { extended, escapes, ignoreCase, captures } = how;
  const flavour = extended ? (escapes ? GNU_EXTENDED : EXTENDED) : escapes ? GNU_BASIC : BASIC;
  // sed and grep each read some escapes of their own, such as \n and \d.
  if (/\\[^\W\dwWsSb]/.test(regex.replaceAll("\\\\", ""))) return undefined;
  const tree = attempt(() => readRegex(regex, flavour, word, captures));
  if (tree instanceof FindcError) return undefined;
  if (tree.kind === "text") return { kind: "literal", text: [tree.text], ignoreCase };
  return { kind: "regex", tree, ignoreCase };
}

/** stat with a format is `print`, but for an owner's name: stat has a word for an id with none. */
function printing({ call, reader, span }: Use): Expression | undefined {
  const { options, operands } = readArguments("stat", call.words.slice(1));
  const { name = "", value } = formatOption(options) ?? {};
  if (!value || !isPlain(call) || options.length > 1 || operands.length > 0) return undefined;
  if (followOf(reader.find) !== "nothing" || !accepts(reader.system, "stat", name))
    return undefined;
  const template = attempt(() =>
    templateOf(
      readFormat(name, value, () => {}),
      value,
    ),
  );
  if (!template || template instanceof FindcError) return undefined;
  const isName = (part: Template[number]): boolean =>
    isField(part) && /^(?:owner|group)$/.test(part.name);
  return template.some(isName) ? undefined : effect(printTemplate(template, span));
}

function removal(use: Use): Expression | undefined {
  const { call, span, guard, starts, reader } = use;
  const { options, operands } = readOptions(call.words.slice(1), { valued: "", permutes: true });
  const names = options.map(({ name }) => name);
  if (operands.length > 0 || names.some((name) => !/^(?:-[frR]|--force|--recursive)$/.test(name)))
    return undefined;
  const plain = effect({ kind: "delete", recursive: false, span });
  if (!mayBe("directory", use)) return plain;
  if (!names.some((name) => /^-+[rR]/.test(name)))
    return and(not({ kind: "type", types: ["directory"], span }), plain);

  // Unlike rm -r, "delete recursively" spares start paths, what is skipped and other filesystems.
  const { find } = reader;
  if (!use.prunesNothingElse || isOneFilesystem(find) || isChildrenFirst(find)) return undefined;
  const removable = starts.filter(({ name }) => name !== "." && name !== "..");
  const meetsStart = combine(
    true,
    removable.map((start) => holdsAtStart(guard, start)),
  );
  return meetsStart === false ? effect({ kind: "delete", recursive: true, span }) : undefined;
}

/** A regex without alternatives matches the same text in JavaScript as in POSIX. */
function isUnambiguous(node: RegexNode): boolean {
  if (node.kind === "sequence") return node.items.every(isUnambiguous);
  if (node.kind === "group") return isUnambiguous(node.body);
  if (node.kind === "repeat") return node.body.kind !== "group" && node.body.kind !== "sequence";
  return node.kind !== "choice";
}

const PLAIN_SED_OPTION = /^(?:-[iEre]|--in-place|--regexp-extended|--expression)$/;

function replacement(use: Use): Expression | undefined {
  const { call, span, reader } = use;
  const { inPlace, options, files, extended, scripts } = readSed(call, reader.system);
  const [script, ...others] = scripts;
  const keepsBackup = inPlace?.value !== undefined && inPlace.value.value !== "";
  if (!inPlace || keepsBackup || !options.every(({ name }) => PLAIN_SED_OPTION.test(name)))
    return undefined;
  if (script?.value === undefined || files.length > 0 || others.length > 0) return undefined;
  const [opening, regex, , text, , flags, ...rest] = splitScript(script.value);
  if (!/^s.$/.test(opening?.text ?? "") || !regex?.text || text?.kind !== "replacement")
    return undefined;
  if (rest.length > 0 || !/^(?:g|g[iI]|[iI]g)$/.test(flags?.text ?? "")) return undefined;
  if (/[^/#,@!%:=~;]/.test(regex.delimiter ?? "") && script.value.includes(`\\${regex.delimiter}`))
    return undefined;

  const escapes = has(reader.system, "sed has GNU escapes");
  const ignoreCase = flags?.text !== "g";
  const found = needleOf(regex.text, script, { extended, escapes, ignoreCase, captures: true });
  const parts = replacementOf(text.text);
  if (!found || !parts || (found.kind === "regex" && !isUnambiguous(found.tree))) return undefined;
  const literal = found.kind === "literal" ? literalOf(found.text) : undefined;
  const needsRegex = literal !== undefined && (ignoreCase || literalOf(parts) === undefined);
  const needle: Needle = needsRegex
    ? { kind: "regex", tree: { kind: "text", text: literal }, ignoreCase }
    : found;
  warnOfLinks(use, "replace");
  return effect({ kind: "replace", needle, replacement: parts, includingBinary: true, span });
}

function replacementOf(text: string): Replacement | undefined {
  if (/\\[a-mo-su-zA-Z]/.test(text.replaceAll("\\\\", ""))) return undefined;
  const parts = (text.match(/\\.|./gsu) ?? []).map((token): Replacement[number] => {
    if (token === "&") return { kind: "group", index: 0 };
    if (/^\\\d$/.test(token)) return { kind: "group", index: Number(token.slice(1)) };
    return { "\\n": "\n", "\\t": "\t" }[token] ?? token.replace(/^\\/, "");
  });
  return joinLiterals(parts);
}

export const alwaysTrue = (expression: Expression): Expression => or(expression, constant(true));
