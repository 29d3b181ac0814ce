import type { CompoundList, SyntaxNode } from "unbash";
import type { Span } from "../../grammar/ir/index.ts";
import { asksForSystem } from "./places/conditions.ts";
import type { Script } from "./script.ts";
import { slice } from "./text/edits.ts";
import { spanOf } from "./text/syntax.ts";

const TOOL = String.raw`\bg?(find|xargs|sed|stat|date|touch|readlink|du|cp|sort|head|tail|grep)\s`;
/** A tool that is run only to see whether it takes an option, so that its output is of no use. */
const PROBE = new RegExp(
  [
    String.raw`${TOOL}+--(?:version|help)`,
    String.raw`\bfind\s[^|;&]*(?:-maxdepth 0|-prune)[^|;]*(?<!2)>\s*/dev/null`,
    String.raw`\bfind\s+\S+ -maxdepth 0 -printf (?:''|"")`,
    String.raw`\bfind\s+/dev/null\s`,
    String.raw`\b(?:stat|date|sed|sort|readlink|xargs)\s+-[^|;&]*(?:&>\s*/dev/null|>\s*/dev/null\s+2>)`,
    String.raw`\b(?:command -v|which|type|hash)\s+g(?:find|sed|stat|date|readlink|xargs)\b`,
  ].join("|"),
);

/** Only a condition's commands, variables and compared words count, not its paths. */
function testsSystem(condition: string): boolean {
  if (PROBE.test(condition)) return true;
  const words = condition.replace(/\s-[defrswx]\s+\S+|[^\s"'$(){}]*\/[^\s"']*/g, " ");
  return !/\bfind\s/.test(condition) && asksForSystem(words);
}

const DEFINES_FIND = /^\s*(?:alias\s+find=|function\s+find\b(?!-)|find\s*\(\s*\))/m;
const LEAVES = /\b(?:exit|return|die|abort)\b/;

/**
 * Whether the author has already dealt with the system for the command at `span`. It stands in a
 * branch on `uname` or the like, below a line that leaves on other systems, on a side of
 * `find … || find …`, or in a script that defines its own `find`.
 */
export function isGuarded(script: Script, span: Span): boolean {
  const textOf = (node: SyntaxNode) => slice(script.text, spanOf(node));
  const isTest = (text: string) =>
    /^(?:!\s*)?(?:\[|\(\(|test\s|uname\b|\w*is_?[a-z_]+$)/i.test(text) || PROBE.test(text);

  /** `[ "$(uname)" = Linux ] || exit`, or the same with `if`. */
  function turnsAway(node: SyntaxNode): boolean {
    const [condition, ...rest] =
      node.type === "AndOr"
        ? node.commands
        : node.type === "If" && !node.else
          ? [node.clause, node.then]
          : [];
    if (!condition || !isTest(textOf(condition)) || !rest.some((n) => LEAVES.test(textOf(n)))) {
      return false;
    }
    return (
      /linux/i.test(textOf(condition)) !== /darwin|mac/i.test(textOf(condition)) &&
      testsSystem(textOf(condition))
    );
  }

  /** `sed --version >/dev/null 2>&1 || set -- …`, above a call of that tool. */
  function preparesFor(node: SyntaxNode): boolean {
    const tool = node.type === "AndOr" && /^(\w+) --version *&?>/.exec(textOf(node))?.[1];
    const call = tool && script.around(span).find(({ type }) => type === "Command");
    return !!call && textOf(call).split(/\s/).includes(tool);
  }

  const isBelowGuard = ({ commands }: Pick<CompoundList, "commands">) =>
    commands.some(
      ({ command, end }) => end <= span.start && (turnsAway(command) || preparesFor(command)),
    );

  function isGuard(node: SyntaxNode): boolean {
    switch (node.type) {
      case "Script":
      case "CompoundList":
        return isBelowGuard(node);
      case "Function":
        return /(?:^|[_:.-])(?:linux|darwin|mac_?os|osx|gnu|\w*bsd)(?:$|[_:.-])/i.test(
          node.name.value,
        );
      case "If":
        return [node, ...node.elif].some(
          ({ clause }) => clause.pos <= span.start && testsSystem(textOf(clause)),
        );
      case "Case":
        return [node.word, ...node.items.flatMap((item) => item.pattern)].some((word) =>
          testsSystem(word.text),
        );
      case "AndOr": {
        const texts = node.commands.map(textOf);
        const own = node.commands.findIndex(({ end }) => span.start < end);
        const fallsBack = (operator: string, at: number) =>
          operator === "||" &&
          (at === own || at + 1 === own) &&
          texts.slice(at, at + 2).every((text) => /^(?:\w+="?\$\()?find\s/.test(text));
        const conditions = texts.slice(0, Math.min(own + 1, texts.length - 1));
        return (
          conditions.some((text) => isTest(text) && testsSystem(text)) ||
          node.operators.some(fallsBack)
        );
      }
      default:
        return false;
    }
  }
  return DEFINES_FIND.test(script.text) || script.around(span).some(isGuard);
}
