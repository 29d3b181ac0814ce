// Rewrites of the tree that keep what it does.
import { assign, command, defineFunction, list } from "./statements.ts";
import {
  type Call,
  type Node,
  nodesOf,
  type Piece,
  type Rewrite,
  rewrite,
  rewriteWord,
  type Statement,
  type Word,
} from "./tree.ts";
import { concat, keyOf, loneVariable, textOf, variable } from "./words.ts";

/** A statement that runs before the search, and the variable that it is there to set. */
export interface Preparation {
  readonly statement: Statement;
  readonly variable?: string;
}

const namesRead = (nodes: readonly Node[]): string[] =>
  nodes.flatMap((node) =>
    node.kind === "variable" ? [node.name] : node.kind === "export" ? node.names : [],
  );

const runs = (node: Node, program: string): boolean =>
  node.kind === "command" && textOf(node.words[0] ?? "") === program;

/**
 * The preparations that `body` needs. A test is spelled before it is known to matter, so its
 * variable may have gone unused: that is dropped, unless setting it is also a check.
 */
export function neededSetup(preparations: readonly Preparation[], body: Statement): Statement[] {
  const read = new Set(namesRead(nodesOf(body)));
  const needed: Statement[] = [];
  for (const { statement, variable: name } of preparations.toReversed()) {
    const nodes = nodesOf(statement);
    const isIdle = name !== undefined && !read.has(name);
    if (isIdle && !nodes.some((node) => runs(node, "exit"))) continue;
    for (const other of namesRead(nodes)) read.add(other);
    // ShellCheck would call it unused.
    if (isIdle && !read.has(name)) needed.push(command(":", variable(name)));
    needed.push(statement);
  }
  return needed.toReversed();
}

type Value = Exclude<Piece, string>;

/** Has the scripts read each outer value from the variable that `nameFor` gives. */
const handingOver = (nameFor: (value: Value) => string): Rewrite => ({
  piece: (script) => {
    if (script.kind !== "script") return undefined;
    const piece = (value: Value): Word | undefined =>
      value.kind === "foreign" || ("isOuter" in value && value.isOuter)
        ? variable(nameFor(value))
        : undefined;
    return { ...script, body: rewrite(script.body, { piece }) };
  },
});

/** Exports what the scripts read of the shell around them, so that it is data that find never sees. */
export function exportValues(
  body: Statement,
  claim: (wanted: string) => string,
): { exports: Statement[]; body: Statement } {
  const names = new Map<string, string>();
  const exports: Statement[] = [];
  const nameFor = (value: Value): string => {
    const own = loneVariable(value)?.name;
    const key = own ?? keyOf(value);
    const name = names.get(key) ?? own ?? claim("value");
    if (!own && !names.has(key)) exports.push(assign(name, value));
    names.set(key, name);
    return name;
  };
  const changed = rewrite(body, handingOver(nameFor));
  if (names.size > 0) exports.push({ kind: "export", names: [...names.values()] });
  return { exports, body: changed };
}

/** The same through `env`, for words that go inside an existing command. */
export function passValues(words: readonly Word[], claim: (wanted: string) => string): Word[] {
  const passed: Word[] = [];
  for (const word of words) {
    const settings = new Map<string, readonly [name: string, value: Value]>();
    const nameFor = (value: Value): string => {
      const setting = settings.get(keyOf(value)) ?? [claim("value"), value];
      settings.set(keyOf(value), setting);
      return setting[0];
    };
    const changed = rewriteWord(word, handingOver(nameFor));
    const assigned = [...settings.values()].map(([name, value]) => concat(`${name}=`, value));
    // They go before the `sh -c` that the script follows.
    if (assigned.length > 0) passed.splice(-2, 0, "env", ...assigned);
    passed.push(changed);
  }
  return passed;
}

const identity = ({ name, body }: Call): string => JSON.stringify([name, body]);

const callsIn = (body: Statement): Call[] =>
  nodesOf(body, false).filter((node) => node.kind === "call");

/** The helpers that are called more than once, each with a name of its own. */
function repeated(calls: readonly Call[], prefix: string): Map<string, Call> {
  const [seen, found] = [new Set<string>(), new Map<string, Call>()];
  for (const call of calls) {
    const key = identity(call);
    if (seen.has(key) && !found.has(key)) {
      const namesakes = [...found.values()].filter(({ name }) => name.includes(call.name)).length;
      found.set(key, { ...call, name: `${prefix}${call.name}${namesakes ? namesakes + 1 : ""}` });
    }
    seen.add(key);
  }
  return found;
}

const inlined = ({ body, words }: Call): Statement =>
  rewrite(body, {
    piece: (piece) =>
      piece.kind === "variable" && piece.isArgument ? words[Number(piece.name) - 1] : undefined,
  });

/** Calls the helpers in `defined` by name, and writes the others out. */
function resolving(defined: ReadonlyMap<string, Call>, script: Rewrite["piece"]): Rewrite {
  const change: Rewrite = {
    piece: script,
    statement: (node) => {
      if (node.kind !== "call") return undefined;
      const name = defined.get(identity(node))?.name;
      return rewrite(name ? command(name, ...node.words) : inlined(node), change);
    },
  };
  return change;
}

/** A user's command can have any name, and a function of that name would hide it. */
const PREFIX = "_findc_";

/**
 * Defines once each helper that the bodies use more than once. A script under `sh -c` cannot call
 * the functions of the shell around it, so what several scripts share is kept in a variable.
 */
export function defineHelpers(bodies: readonly Statement[]): {
  definitions: Statement[];
  bodies: Statement[];
} {
  const scripts = bodies.flatMap((body) => nodesOf(body, false).filter((n) => n.kind === "script"));
  const distinctCalls = (body: Statement): Call[] => [
    ...new Map(callsIn(body).map((call) => [identity(call), call])).values(),
  ];
  const shared = repeated(
    bodies.length > 1 ? scripts.flatMap(({ body }) => distinctCalls(body)) : [],
    PREFIX,
  );
  const definition = ({ name, body }: Call): Statement =>
    defineFunction(name, rewrite(body, resolving(new Map(), inScript(new Map()))));
  const inScript =
    (imports: ReadonlyMap<string, Call>): Rewrite["piece"] =>
    (piece) => {
      if (piece.kind !== "script") return undefined;
      const calls = callsIn(piece.body).filter((call) => !imports.has(identity(call)));
      const own = repeated(calls, PREFIX);
      const change = resolving(new Map([...own, ...imports]), inScript(new Map()));
      const body = list(...[...own.values()].map(definition), rewrite(piece.body, change));
      const used = distinctCalls(piece.body).flatMap((call) => imports.get(identity(call)) ?? []);
      return concat(...used.map(({ name }) => variable(name)), { ...piece, body });
    };
  const outermost = repeated(bodies.flatMap(callsIn), PREFIX);
  // Tall text ends in a newline, so a script can follow it.
  const texts = [...shared.values()].map((call) =>
    assign(call.name, { kind: "script", body: definition(call), underExec: true, isTall: true }),
  );
  return {
    definitions: [...[...outermost.values()].map(definition), ...texts],
    bodies: bodies.map((body) => rewrite(body, resolving(outermost, inScript(shared)))),
  };
}

const isInC = (node: Node): boolean =>
  node.kind === "command" &&
  node.environment?.length === 1 &&
  node.environment.every(({ name, value }) => name === "LC_ALL" && textOf(value) === "C");

/** Says `LC_ALL=C` once in a script that has it several times, if no command there would mind. */
export const SHARED_LOCALE: Rewrite = {
  piece: (script) => {
    // A tall one is only the start of other scripts.
    if (script.kind !== "script" || script.isTall) return undefined;
    const nodes = nodesOf(script.body);
    const minds = nodes.some((node) => node.kind === "command" && node.keepsLocale);
    if (minds || nodes.filter(isInC).length < 2) return undefined;
    const change: Rewrite = {
      statement: (node) =>
        node.kind === "command" && isInC(node)
          ? rewrite(command(...node.words), change)
          : undefined,
    };
    return { ...script, body: list(command("export", "LC_ALL=C"), rewrite(script.body, change)) };
  },
};

/** Joins the lists and chains that a rewrite left inside others of their kind. A script needs no subshell. */
export const FLATTENED: Rewrite = {
  piece: (script) => {
    if (script.kind !== "script") return undefined;
    const body = rewrite(script.body, FLATTENED);
    return { ...script, body: body.kind === "subshell" ? body.body : body };
  },
  statement: (node) => {
    if (!("parts" in node)) return undefined;
    const parts = node.parts
      .map((part) => rewrite(part, FLATTENED))
      .flatMap((part) => (part.kind === node.kind ? part.parts : [part]));
    return { ...node, parts };
  },
};
