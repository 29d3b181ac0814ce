import { literalOf, type Action, type Needle, type NodeOf, type Span } from "../ir/index.ts";
import { printRegex } from "./regexes.ts";
import {
  inexpressible,
  isDollarBeforeField,
  printAmount,
  printCommand,
  printPath,
  printPathTemplate,
  printReplacement,
  printTemplate,
  printText,
} from "./values.ts";

export function printAction(action: Action): string {
  const to = "to" in action && action.to ? ` to ${printPath(action.to)}` : "";
  switch (action.kind) {
    case "print":
      return printPrint(action, to);
    case "printLines":
      return `print lines ${printNeedle(action.needle, action.span)}${to}`;
    case "list":
      return `list${to}`;
    case "delete":
      return action.recursive ? "delete recursively" : "delete";
    case "run":
      return printRun(action);
    case "replace":
      return `${printReplace(action)}${action.includingBinary ? " including binary" : ""}`;
    case "move":
    case "copy":
      return `${action.kind} to ${printPathTemplate(action.destination)}`;
    case "rename":
      return `rename ${printRegex(action.regex)} to ${printReplacement(action.replacement)}`;
    case "total":
      return action.human ? "total size human" : "total size";
    case "count":
    case "prune":
    case "stop":
      return action.kind;
  }
}

function printPrint(action: NodeOf<"print">, to: string): string {
  const { template, terminator } = action;
  const cut = template.findIndex((_, index) => isDollarBeforeField(template, index)) + 1;
  if (cut > 0) {
    const rest = printPrint({ ...action, template: template.slice(cut) }, to);
    return `write ${printTemplate(template.slice(0, cut))}${to} ${rest}`;
  }
  const text = printTemplate(template);
  if (terminator === "") return `write ${text}${to}`;
  return `${terminator === "\n" ? "print" : "print0"}${text === '"{path}"' ? "" : ` ${text}`}${to}`;
}

function printRun(action: NodeOf<"run">): string {
  const { command, parallel, fromParent, confirm, ignoreFailure } = action;
  const jobs = parallel === undefined || parallel === "auto" ? "" : ` ${printAmount(parallel)}`;
  const words = [
    `run ${printCommand(command)}`,
    parallel !== undefined && `in parallel${jobs}`,
    fromParent && "from parent",
    confirm && "confirm",
    ignoreFailure && "ignoring failure",
  ];
  return words.filter(Boolean).join(" ");
}

/** Only `contains` has `ignoring case`; elsewhere that takes a regex. */
function printNeedle(needle: Needle, span: Span): string {
  if (needle.kind === "regex") return printRegex(needle);
  if (!needle.ignoreCase) return printText(needle.text);
  const text = literalOf(needle.text) ?? inexpressible("a value whose case is ignored here", span);
  return printRegex({ kind: "regex", tree: { kind: "text", text }, ignoreCase: true });
}

function printReplace({ needle, replacement, span }: NodeOf<"replace">): string {
  const sought = `replace ${printNeedle(needle, span)} with`;
  if (needle.kind === "regex" || needle.ignoreCase)
    return `${sought} ${printReplacement(replacement)}`;
  const text = replacement.flatMap((part) =>
    typeof part === "object" && part.kind === "group" ? needle.text : [part],
  );
  return `${sought} ${printText(text)}`;
}
