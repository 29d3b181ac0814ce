import type { Assignment, Call, Command, Statement, Word } from "./tree.ts";
import { STATUS, syntax, WILDCARD } from "./words.ts";

export type { Command, Statement } from "./tree.ts";

export const command = (...words: readonly Word[]): Command => ({ kind: "command", words });

export const assign = (name: string, value: Word): Assignment => ({ kind: "assign", name, value });

export const withVariable = (name: string, value: Word, run: Command): Command => ({
  ...run,
  environment: [assign(name, value), ...(run.environment ?? [])],
});

/** Runs it in the C locale, where every byte is a character. */
export const inC = (run: Command): Command => withVariable("LC_ALL", "C", run);

/** A part that may be left out. */
type Part = Statement | false | undefined;

const joiner =
  (kind: "pipe" | "and" | "or" | "list") =>
  (...given: readonly Part[]): Statement => {
    const parts = given.flatMap((part) =>
      !part || isNothing(part) ? [] : part.kind === kind ? part.parts : [part],
    );
    return parts.length > 1 ? { kind, parts } : (parts[0] ?? NOTHING);
  };

export const NOTHING: Statement = { kind: "list", parts: [] };
export const isNothing = (statement: Statement): boolean =>
  statement.kind === "list" && statement.parts.length === 0;

export const pipe = joiner("pipe");
export const and = joiner("and");
export const or = joiner("or");
export const list = joiner("list");

const [OPEN, CLOSE, BANG] = [syntax("["), syntax("]"), syntax("!")];

export function test(...words: readonly Word[]): Command {
  const isOperator = (word: Word, at: number): word is string =>
    at === 1 && words.length === 3 && (word === "=" || word === "!=");
  return command(
    OPEN,
    ...words.map((word, at) => (isOperator(word, at) ? syntax(word) : word)),
    CLOSE,
  );
}

export const statusIs = (operator: "-eq" | "-le" | "-gt", status: number): Command =>
  test(STATUS, operator, String(status));

export function not(body: Statement): Statement {
  if (body.kind === "not") return body.body;
  if (body.kind === "command" && body.words[0] === OPEN) {
    const words = body.words.slice(1, -1);
    if (words[0] === BANG) return test(...words.slice(1));
    if (words.length === 2 && words[0] === "-n") return test("-z", ...words.slice(1));
    if (words.length === 2) return test(BANG, ...words);
  }
  return { kind: "not", body };
}

export const subshell = (...parts: readonly Part[]): Statement => ({
  kind: "subshell",
  body: list(...parts),
});

export const tallSubshell = (body: Statement): Statement => ({
  kind: "subshell",
  body,
  isTall: true,
});

export const redirect = (body: Statement, operator: string, target: Word): Statement => ({
  kind: "redirect",
  body,
  operator,
  target,
});

export const withoutOutput = (body: Statement): Statement => redirect(body, ">", "/dev/null");
export const withoutErrors = (body: Statement): Statement => redirect(body, "2>", "/dev/null");
export const silently = (body: Statement): Statement => redirect(withoutOutput(body), "2>&", "1");
export const toErrors = (body: Statement): Statement => redirect(body, ">&", "2");

/** What a condition has to do first goes before the `if`. */
export function when(condition: Statement, body: Statement, otherwise?: Statement): Statement {
  const steps = condition.kind === "list" ? condition.parts : [condition];
  return list(...steps.slice(0, -1), {
    kind: "if",
    test: steps.at(-1) ?? NOTHING,
    body,
    otherwise,
  });
}

export const forEach = (name: string, body: Statement, words?: readonly Word[]): Statement => ({
  kind: "for",
  name,
  words,
  body,
});

export const loopWhile = (condition: Statement, ...body: readonly Part[]): Statement => ({
  kind: "while",
  test: condition,
  body: list(...body),
});

export const caseOf = (
  value: Word,
  ...arms: readonly (readonly [patterns: readonly Word[], body: Statement])[]
): Statement => ({
  kind: "case",
  value,
  arms: arms.map(([patterns, body]) => ({ patterns, body })),
});

export const SUCCESS = command("true");
export const FAILURE = command("false");
export const CONTINUE = command("continue");

/** True if the value matches one of the patterns. */
export const matches = (value: Word, ...patterns: readonly Word[]): Statement =>
  caseOf(value, [patterns, NOTHING], [[WILDCARD], FAILURE]);

/** Something has that path, be it a broken link. */
export const exists = (path: Word): Statement => or(test("-e", path), test("-L", path));

export const exit = (status?: Word): Command =>
  status === undefined ? command("exit") : command("exit", status);

export const orExit = (body: Statement): Statement => or(body, exit());

export const trap = (body: Statement, ...signals: readonly string[]): Command =>
  command("trap", { kind: "handler", body }, ...signals);

export const defineFunction = (name: string, body: Statement): Statement => ({
  kind: "function",
  name,
  body,
});

/** Code that several places may need. Its body reads what it is given with `argument`. */
export const helper =
  (name: string, body: Statement) =>
  (...words: readonly Word[]): Call => ({ kind: "call", name, body, words });
