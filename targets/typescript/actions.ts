import { traitsOf, type Action, type NodeOf, type PathValue } from "../../grammar/ir/index.ts";
import { runCode } from "./commands.ts";
import { containsCondition, editCode, lineTestCode, newNameCode } from "./needles.ts";
import type { Placing } from "./runtime/destinations.ts";
import type { Scope } from "./scope.ts";
import { all, any, flat, negated, stringLiteral, type Condition } from "./syntax.ts";
import { pathTemplateCode, templateCode } from "./templates.ts";
import { pathCode } from "./values.ts";

export interface Effect {
  /** Without this there is nothing to do, and all is well. */
  readonly guard?: Condition;
  readonly code: string;
  /** The code's value says whether it went well. */
  readonly canFail?: boolean;
}

/** The name of the rules that `delete recursively` shares with the walk. */
export const BOUNDS = "bounds";

/** Code that has the effect, and is true when it went well. */
export function outcomeOf({ guard, code, canFail }: Effect): Condition {
  return any([guard ? negated(guard) : "false", canFail ? code : `(${code}, true)`]);
}

function outputCode(scope: Scope, to: PathValue | undefined): string {
  if (!to) return "search";
  const path = pathCode(scope, to);
  if (scope.isRehearsing)
    return scope.constant("output", scope.rehearse("output", path), "effects");
  const open = scope.constant("open", scope.call("outputFiles", "search"), "effects");
  return scope.constant("output", `${open}(${path})`, "effects");
}

/** Whether what goes there may reach a terminal. */
const isShown = (to: PathValue | undefined): boolean =>
  !to || (to.text.length === 1 && (to.text[0] === "/dev/stdout" || to.text[0] === "/dev/stderr"));

/** `texts` are what is printed, and what ends it if that is not a newline. */
function printing(scope: Scope, to: PathValue | undefined, ...texts: string[]): Effect {
  if (to) return { code: `${outputCode(scope, to)}.print(${texts.join(", ")})` };
  if (scope.mayHaveDeleted) scope.read("keepFields");
  return { code: scope.call("show", "entry", ...texts) };
}

function printEffect(scope: Scope, { template, terminator, to }: NodeOf<"print">): Effect {
  const text = templateCode(scope, template, { isShown: isShown(to), isPainted: !to });
  return printing(scope, to, text, ...(terminator === "\n" ? [] : [stringLiteral(terminator)]));
}

function printLinesEffect(scope: Scope, { needle, to, span }: NodeOf<"printLines">): Effect {
  const values = [lineTestCode(scope, needle), outputCode(scope, to)];
  const path = [{ kind: "field", name: "path", span }] as const;
  if (isShown(to)) values.push(templateCode(scope, path, { isShown: true, isPainted: !to }));
  const code = scope.wait(scope.call("printLines", "entry", ...values));
  return { guard: containsCondition(scope, needle), code };
}

function deleteCode(scope: Scope, { recursive }: NodeOf<"delete">): string {
  scope.mayHaveDeleted = true;
  if (!recursive)
    return scope.isRehearsing ? scope.rehearse("remove", "entry") : scope.call("remove", "entry");
  if (scope.isRehearsing) return scope.wait(scope.rehearse("removeTree", "entry", BOUNDS));
  if (scope.mode === "confirm") return scope.wait("proposal.removeListed(entry)");
  return scope.wait(scope.call("removeTree", "entry", BOUNDS));
}

function replaceEffect(scope: Scope, action: NodeOf<"replace">): Effect {
  const guard = all([
    containsCondition(scope, action.needle),
    action.includingBinary ? "true" : `!${scope.wait(scope.call("isBinary", "entry"))}`,
  ]);
  if (scope.isRehearsing) {
    // An earlier `replace` may bring the text that this one looks for.
    const mayMatch = any([scope.rehearse("wasEdited", "entry"), guard]);
    return { guard: mayMatch, code: scope.rehearse("rewrite", "entry"), canFail: true };
  }
  const edit = editCode(scope, action.needle, action.replacement);
  return { guard, code: scope.wait(scope.call("rewrite", "entry", edit)), canFail: true };
}

function placeEffect(scope: Scope, verb: Placing, where: string): Effect {
  const code = scope.isRehearsing
    ? scope.rehearse(verb, "entry", where)
    : scope.wait(scope.call(verb, "entry", where));
  return { code, canFail: true };
}

function spell(scope: Scope, action: Action): Effect {
  switch (action.kind) {
    case "print":
      return printEffect(scope, action);
    case "printLines":
      return printLinesEffect(scope, action);
    case "list": {
      const line = scope.call("listing", "entry", scope.read("stat"), scope.read("linkText"));
      const text = isShown(action.to) ? scope.call("shown", "search", line) : line;
      return printing(scope, action.to, text);
    }
    case "count": {
      const count = scope.declare("let", "count", "0");
      scope.frame.counts.push(`${scope.remarks()}.print(String(${count}));`);
      return { code: `${count}++` };
    }
    case "total": {
      const total = scope.declare("let", "total", "0n");
      const text = action.human ? scope.call("humanSize", total) : `String(${total})`;
      scope.frame.counts.push(`${scope.remarks()}.print(${text});`);
      return { code: `${total} += BigInt(${scope.read("stat")}.size)` };
    }
    case "delete":
      return { code: deleteCode(scope, action), canFail: true };
    case "run":
      return { code: runCode(scope, action), canFail: true };
    case "replace":
      return replaceEffect(scope, action);
    case "move":
    case "copy":
      return placeEffect(scope, action.kind, pathTemplateCode(scope, action.destination));
    case "rename":
      return placeEffect(scope, "rename", newNameCode(scope, action));
    case "prune":
      return { code: "entry.pruned = true" };
    case "stop":
      return { code: scope.call("stop") };
  }
}

/** Lists the action now, and keeps the real one for when the user has agreed. */
function proposed(scope: Scope, action: Action): Effect {
  const { writes, steersWalk, changesFiles } = traitsOf(action);
  if (steersWalk && !changesFiles) return spell(scope, action);
  if ("to" in action) outputCode(scope, action.to);
  const listed = writes === "never" ? spell(scope, action) : undefined;
  const real = flat(outcomeOf(scope.onceAgreed(() => spell(scope, action))));
  const kept = `proposal.keep(entry, function* () { return ${real}; })`;
  return listed ? { ...listed, code: `(${listed.code} && ${kept})` } : { code: kept };
}

export function effectOf(scope: Scope, action: Action): Effect {
  return scope.mode === "confirm" ? proposed(scope, action) : spell(scope, action);
}
