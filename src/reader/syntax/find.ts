import { error, FindcError } from "../../../grammar/diagnostics.ts";
import { readCall } from "./calls.ts";
import { readOptions } from "./options.ts";
import { shapeOf } from "./primaries.ts";
import type { FindNode, FindSyntax, LeadingOption, Primary, Word } from "./types.ts";
import { leadingText, spanFrom, withoutPrefix } from "./words.ts";

const MAX_NESTING = 200;

const OPERATORS = {
  comma: [","],
  or: ["-o", "-or"],
  and: ["-a", "-and"],
  not: ["!", "-not"],
};

function fail(code: string, message: string, word: Word, hint?: string): never {
  throw new FindcError([error(code, message, word.span, hint)]);
}

const isOneOf = (word: Word | undefined, ...values: string[]): boolean =>
  word?.value !== undefined && values.includes(word.value);

/** Understands the words after `find`, in the syntax of any dialect. */
export function readFind(args: readonly Word[]): FindSyntax {
  const rest = [...args];
  const options = takeLeadingOptions(rest);
  const starts = options.flatMap(({ name, value }) => (name === "-f" && value ? [value] : []));
  while (rest[0] && isStart(rest[0], starts.at(-1))) starts.push(...rest.splice(0, 1));
  const primaries: Primary[] = [];
  try {
    const expression = readExpression(rest, primaries);
    return { options, starts, expression, primaries, error: undefined };
  } catch (thrown) {
    if (!(thrown instanceof FindcError)) throw thrown;
    return { options, starts, expression: undefined, primaries, error: thrown.diagnostics[0] };
  }
}

function takeLeadingOptions(rest: Word[]): LeadingOption[] {
  const options: LeadingOption[] = [];
  for (let word = rest[0]; word?.value !== undefined; word = rest[0]) {
    const { value } = word;
    if (value === "--") {
      options.push({ name: value, word });
      rest.shift();
      break;
    }
    if (/^-O\d+$/.test(value)) {
      options.push({ name: "-O", word, value: withoutPrefix(word, 2) });
      rest.shift();
    } else if (/^-(?:[EHLPXdhsx]+|[EHLPXdhsx]*f|D)$/.test(value)) {
      const words = rest.splice(0, /[fD]$/.test(value) ? 2 : 1);
      options.push(...readOptions(words, { valued: "fD" }).options);
    } else break;
  }
  return options;
}

function isStart(word: Word, previous: Word | undefined): boolean {
  if (/^-./s.test(leadingText(word)) || isOneOf(word, "!", "(")) return false;
  // In `find . $tests` and `find "$dir" "$@"`, the last word more likely holds tests than paths.
  const [only, ...others] = word.pieces;
  const holdsWords = word.splits && others.length === 0 && only?.kind === "opaque";
  return !(holdsWords && only.origin !== "braces" && previous && !previous.splits);
}

function readExpression(words: readonly Word[], primaries: Primary[]): FindNode | undefined {
  let at = 0;

  function chain(
    kind: "comma" | "or" | "and",
    operand: (after: Word) => FindNode,
    after: Word,
  ): FindNode {
    const first = operand(after);
    const operands = [first];
    const operators: Word[] = [];
    for (let word = words[at]; word; word = words[at]) {
      if (isOneOf(word, ...OPERATORS[kind])) {
        operators.push(word);
        at++;
      } else if (kind !== "and" || isOneOf(word, ")", ",", ...OPERATORS.or)) break;
      operands.push(operand(word));
    }
    if (operands.length === 1) return first;
    return { kind, operands, operators, span: spanFrom(first, operands.at(-1)) };
  }

  function list(after: Word, depth: number): FindNode {
    const and = (word: Word): FindNode => chain("and", (last) => unary(last, depth), word);
    return chain("comma", (word) => chain("or", and, word), after);
  }

  function unary(after: Word, depth: number): FindNode {
    const word = words[at++];
    if (!word) fail("find-syntax", `${after.value} needs a test after it`, after);
    if (depth > MAX_NESTING) fail("too-deep", `nesting is limited to ${MAX_NESTING} levels`, word);
    if (isOneOf(word, ...OPERATORS.not)) {
      const operand = unary(word, depth + 1);
      return { kind: "not", word, operand, span: spanFrom(word, operand) };
    }
    if (word.value === "(") {
      const body = list(word, depth + 1);
      const close = words[at++];
      if (!close) fail("find-syntax", "this ( is never closed", word, "end the group with \\)");
      return { kind: "group", body, span: spanFrom(word, close) };
    }
    if (word.value === undefined) return { kind: "opaque", word, span: word.span };
    if (isOneOf(word, ")", ",", ...OPERATORS.or, ...OPERATORS.and))
      fail("find-syntax", `${word.value} needs a test before it`, word);
    const node = primary(word.value, word);
    primaries.push(node);
    return node;
  }

  function primary(name: string, word: Word): Primary {
    const isDepthTest = (name === "-depth" || name === "-d") && isDepthOperand(words[at]);
    const shape = isDepthTest ? ({ role: "test", arity: 1 } as const) : shapeOf(name);
    if (!shape) failUnknown(name, word);
    const count = shape.arity === "command" ? commandLength(word) : shape.arity;
    const args = words.slice(at, at + count);
    at += count;
    if (args.length < count) fail("find-syntax", `${name} needs an argument`, word);
    const span = spanFrom(word, args.at(-1));
    const node: Primary = { kind: "primary", name, role: shape.role, word, args, span };
    if (shape.arity !== "command") return node;
    const command = readCall(args.slice(0, -1));
    if (!command) fail("find-syntax", `${name} needs a command`, word);
    return { ...node, exec: { command, batched: args.at(-1)?.value === "+" } };
  }

  function commandLength(word: Word): number {
    for (let end = at; end < words.length; end++) {
      const endsBatch = words[end]?.value === "+" && words[end - 1]?.value?.includes("{}");
      if (endsBatch || words[end]?.value === ";") return end + 1 - at;
    }
    const hint = "end it with \\; or {} +, each a word of its own";
    return fail("find-syntax", `the command of ${word.value} never ends`, word, hint);
  }

  const [first] = words;
  const expression = first && list(first, 0);
  const extra = words[at];
  if (extra) fail("find-syntax", "this ) closes nothing", extra);
  return expression;
}

/** BSD's `-depth N`. Unquoted `$args` after a bare `-depth` is told from a number by its name. */
function isDepthOperand(word: Word | undefined): boolean {
  if (!word) return false;
  if (word.value !== undefined) return /^[-+]?\d+$/.test(word.value);
  if (!word.splits || /^[-+]$/.test(leadingText(word))) return true;
  return /depth|level|^\W*[nd]\W*$/i.test(word.source);
}

function failUnknown(name: string, word: Word): never {
  if (name.startsWith("-")) fail("unknown-primary", `no find has ${name}`, word);
  const hint = /^[–—]/.test(name)
    ? "that is a typographic dash, not -"
    : /^[(!]|\)$/.test(name)
      ? "( ) and ! are words of their own, with spaces around them"
      : "start paths come before the tests, and a pattern needs quotes";
  return fail("find-syntax", `${word.source} stands where a test or an action should`, word, hint);
}
