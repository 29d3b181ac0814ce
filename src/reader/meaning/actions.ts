import { warning } from "../../../grammar/diagnostics.ts";
import { and, constant, joinLiterals, or } from "../../../grammar/ir/index.ts";
import type {
  Action,
  Command,
  CommandTemplate,
  Expression,
  NodeOf,
  PathValue,
  Span,
  Template,
} from "../../../grammar/ir/index.ts";
import { has } from "../../../targets/dialects/index.ts";
import type { Call, Primary, Word } from "../syntax/types.ts";
import { refuse, reject } from "./failures.ts";
import { readPrintf, TYPE_LETTERS } from "./printf.ts";
import { isChildrenFirst, pathOf, textOf, type Reader } from "./reader.ts";

export const effect = (action: Action): Expression => ({
  kind: "effect",
  action,
  span: action.span,
});

export function printPath(terminator: "\n" | "\0", span: Span): NodeOf<"print"> {
  return { kind: "print", template: [{ kind: "field", name: "path", span }], terminator, span };
}

/** A print of the template, whose last character may be the terminator. */
export function printTemplate(template: Template, span: Span): NodeOf<"print"> {
  const last = template.at(-1);
  const terminator = typeof last === "string" ? last.at(-1) : undefined;
  if (typeof last !== "string" || (terminator !== "\n" && terminator !== "\0"))
    return { kind: "print", template, terminator: "", span };
  const rest = joinLiterals([...template.slice(0, -1), last.slice(0, -1)]);
  return { kind: "print", template: rest, terminator, span };
}

export function readAction(primary: Primary, reader: Reader): Expression {
  const { name, args, span, exec } = primary;
  if (exec) return effect(readExec(exec.command, exec.batched, primary, reader));
  const to = name.startsWith("-f") && args[0] ? { to: pathOf(args[0], reader) } : {};
  const format = name.endsWith("printf") ? args.at(-1) : undefined;
  if (format) return readFormatted(format, to, span, reader);
  switch (name.replace(/^-f/, "-")) {
    case "-print":
      return effect({ ...printPath("\n", span), ...to });
    case "-print0":
      return effect({ ...printPath("\0", span), ...to });
    case "-ls":
      return effect({ kind: "list", span, ...to });
    case "-delete":
    case "-rm":
      return effect({ kind: "delete", recursive: false, span });
    case "-prune":
      if (!isChildrenFirst(reader.find)) return effect({ kind: "prune", span });
      reader.warn(warning("idle-prune", "-prune does nothing with -depth or -delete", span));
      return constant(true, span);
    case "-quit":
    case "-exit":
      return effect({ kind: "stop", span });
    default:
      return refuse(`${name} has no other spelling`, primary);
  }
}

function readFormatted(word: Word, to: { to?: PathValue }, span: Span, reader: Reader): Expression {
  const print = (followedType: string): Expression =>
    effect({ ...printTemplate(readPrintf(word, reader, followedType), span), ...to });
  if (!/(?:^|[^%])(?:%%)*%Y/.test(word.source)) return print("");
  const message = "%Y now prints N where GNU find prints L for a loop of links, or ? for an error";
  reader.warn(warning("link-loops", message, word.span));
  const cases = [...TYPE_LETTERS]
    .filter(([, type]) => type !== "link")
    .map(([letter, type]) => and({ kind: "leadsTo", types: [type], span }, print(letter)));
  return or(...cases, print("N"));
}

/** The words of a command, with `filling` wherever the placeholder stands. */
export function commandOf(
  call: Call,
  placeholder: string | undefined,
  filling: CommandTemplate[number],
  reader: Reader,
): Command & { kind: "words" } {
  const words = [...call.wrappers, ...call.words].map((word) => {
    // A glob that holds the placeholder, as in {}[0], matches no file and so stays as it is.
    if (word.globs && !(placeholder && word.value?.includes(placeholder)))
      refuse(`the shell expands ${word.source} before the search starts`, word);
    const parts = textOf(word, "text", reader).flatMap((part): CommandTemplate => {
      if (typeof part !== "string" || !placeholder) return [part];
      return part.split(placeholder).flatMap((text, index) => (index ? [filling, text] : [text]));
    });
    return joinLiterals(parts);
  });
  return { kind: "words", words };
}

export const holdsBraces = ({ pieces }: Word): boolean =>
  pieces
    .map((piece) => (piece.kind === "text" ? piece.text : " "))
    .join("")
    .includes("{}");

function readExec(call: Call, batched: boolean, primary: Primary, reader: Reader): NodeOf<"run"> {
  const { name, span } = primary;
  const fromParent = name.endsWith("dir");
  const [first, ...others] = call.words.filter(holdsBraces);
  if (batched && (name.startsWith("-ok") || others.length > 0 || first?.value !== "{}"))
    reject(`${name} … + takes one {}, as a word of its own just before the +`, primary);
  const isBare = fromParent && !has(reader.system, "-execdir passes ./name");
  const filling: CommandTemplate[number] = batched
    ? { kind: "paths", span }
    : { kind: "field", name: isBare ? "name" : "path", span };
  return {
    kind: "run",
    command: commandOf(call, "{}", filling, reader),
    fromParent,
    confirm: name.startsWith("-ok"),
    // Only with + does a command's failure reach find's exit status.
    ignoreFailure: !batched,
    span,
  };
}
