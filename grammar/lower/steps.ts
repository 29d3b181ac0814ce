import type { IToken } from "chevrotain";
import {
  isBatched,
  type Action,
  type Needle,
  type PathValue,
  type Replacement,
  type Step,
  type Template,
} from "../ir/index.ts";
import { readCommand } from "../literals/commands.ts";
import { readReplacement } from "../literals/needles.ts";
import { jobCount } from "../literals/numbers.ts";
import { checkReplaceable } from "../literals/replaceable.ts";
import { readTemplate } from "../literals/templates.ts";
import { fail } from "../messages.ts";
import * as t from "../syntax/tokens.ts";
import {
  findToken,
  hasWord,
  nodeOf,
  nodesOf,
  required,
  tokenOf,
  tokensOf,
  wordOf,
  type Syntax,
} from "../syntax/tree.ts";
import { ACTIONS } from "../syntax/words.ts";
import { lowerCondition, weigh } from "./conditions.ts";
import type { Context } from "./context.ts";

const TERMINATORS = { print: "\n", print0: "\0", write: "" } as const;

/** The steps of a search or a block. */
export function lowerSteps(parent: Syntax, context: Context): Step[] {
  return nodesOf(parent, "when", "action").flatMap((node) => {
    weigh(context, { nodes: 1, depth: 0 }, node.span);
    if (node.rule === "when") return lowerWhen(node, context);
    return context.attempt(() => lowerAction(node, context)) ?? [];
  });
}

function lowerWhen(node: Syntax, context: Context): Step {
  const condition = lowerCondition(nodeOf(node, "condition"), context);
  const [then = [], otherwise] = nodesOf(node, "block").map((block) => lowerSteps(block, context));
  // With `else when`, the step that follows is this node's own child.
  const rest = otherwise ?? lowerSteps(node, context);
  return { kind: "when", condition, then, otherwise: rest, span: node.span };
}

function lowerAction(node: Syntax, context: Context): Action {
  const { span } = node;
  const word = wordOf(node, ACTIONS);
  const text = findToken(node, t.Quoted, t.Variable, t.Regex);
  switch (word) {
    case "print":
    case "print0":
    case "write": {
      const output = lowerOutput(node, context);
      if (text && hasWord(node, "lines"))
        return { kind: "printLines", needle: context.needle(text, "text"), ...output, span };
      const template: Template = text
        ? readTemplate(context.string(text))
        : [{ kind: "field", name: "path", span }];
      return { kind: "print", template, terminator: TERMINATORS[word], ...output, span };
    }
    case "list":
      return { kind: "list", ...lowerOutput(node, context), span };
    case "delete":
      return { kind: "delete", recursive: hasWord(node, "recursively"), span };
    case "run":
      return lowerRun(node, required(text), context);
    case "replace":
      return lowerReplace(node, required(text), context);
    case "move":
    case "copy":
      return { kind: word, destination: context.pathTemplate(required(text)), span };
    case "rename":
      return lowerRename(node, required(text), context);
    case "total":
      return { kind: "total", human: hasWord(node, "human"), span };
    case "count":
    case "prune":
    case "stop":
      return { kind: word, span };
  }
}

function lowerOutput(node: Syntax, context: Context): { to?: PathValue } {
  const [output] = nodesOf(node, "output");
  return output ? { to: context.path(tokenOf(output, t.Quoted, t.Variable)) } : {};
}

function lowerRun(node: Syntax, text: IToken, context: Context): Action {
  const command = readCommand(context.string(text), hasWord(node, "shell"), context.report);
  const modifiers = new Map<string, Syntax>();
  for (const modifier of nodesOf(node, "modifier")) {
    const word = wordOf(modifier, ["parallel", "parent", "confirm", "failure"]);
    if (modifiers.has(word))
      fail("duplicate-clause", "The command already has this", modifier.span);
    modifiers.set(word, modifier);
  }
  const [parallel, confirm] = [modifiers.get("parallel"), modifiers.get("confirm")];
  if (confirm && (parallel || isBatched(command))) {
    const message = "`confirm` asks about one entry at a time";
    const hint = parallel ? "Drop `in parallel`." : "Use `{path}` in place of `{paths}`.";
    fail("confirm-in-batch", message, confirm.span, hint);
  }
  const jobs = parallel && findToken(parallel, t.Numeral, t.Variable);
  return {
    kind: "run",
    command,
    ...(parallel && { parallel: jobs ? context.count(jobs, jobCount) : "auto" }),
    fromParent: modifiers.has("parent"),
    confirm: confirm !== undefined,
    ignoreFailure: modifiers.has("failure"),
    span: node.span,
  };
}

function lowerReplace(node: Syntax, sought: IToken, context: Context): Action {
  // Like a pattern, and unlike other text, a value to replace may not be empty.
  const needle = context.needle(sought, "pattern");
  if (needle.kind === "literal" && needle.text.length === 0)
    fail("empty-pattern", "The text to replace is empty", t.spanOf(sought));
  const replacement = lowerReplacement(node, needle, context);
  if (needle.kind === "regex") checkReplaceable(needle, replacement, t.spanOf(sought));
  const includingBinary = hasWord(node, "binary");
  return { kind: "replace", needle, replacement, includingBinary, span: node.span };
}

function lowerRename(node: Syntax, sought: IToken, context: Context): Action {
  const regex = context.regex(sought);
  const replacement = lowerReplacement(node, regex, context);
  checkReplaceable(regex, replacement, t.spanOf(sought), "first");
  return { kind: "rename", regex, replacement, span: node.span };
}

/** `replace` and `rename` both have it as their fourth token. */
function lowerReplacement(node: Syntax, needle: Needle, context: Context): Replacement {
  const token = required(tokensOf(node)[3]);
  return readReplacement(context.text(token, "text"), needle, t.spanOf(token));
}
