import { parse, type SyntaxNode } from "unbash";
import type { Span } from "../../grammar/ir/index.ts";
import { ASKS_FOR_SYSTEM } from "./hosts/host.ts";
import { slice } from "./text/edits.ts";
import { spanOf, walk } from "./text/syntax.ts";

/** A tool that is run only to see whether it takes an option. */
const PROBE =
  /\b(?:find|sed|stat|xargs)\s+--(?:version|help)|\bfind\s[^|;&]*(?:(?:-maxdepth 0|-prune)[^|;]*>\s*\/dev\/null|\/dev\/null\s+-)/;
const SYSTEM_VARIABLE = /\$\{?\w*(?:platform|system|kernel)\b/i;

/** Only a condition's commands, variables and compared words count, not its paths. */
function asksForSystem(condition: string): boolean {
  const words = condition.replace(/\s-[defrswx]\s+\S+|[^\s"'$(){}]*\/[^\s"']*/g, " ");
  const isSearch = /\bfind\s/.test(condition);
  return (
    PROBE.test(condition) ||
    (!isSearch && (ASKS_FOR_SYSTEM.test(words) || SYSTEM_VARIABLE.test(words)))
  );
}

/**
 * The parts of a script where its author has already dealt with the system: branches on `uname`
 * and the like, `find … 2>/dev/null || find …`, and all of it if it defines its own `find`.
 */
export function systemSpecificSpans(script: string): Span[] {
  const textOf = (node: { pos: number; end: number }) => slice(script, spanOf(node));
  const isSpecific = (node: SyntaxNode): boolean => {
    switch (node.type) {
      case "If":
        return [node, ...node.elif].some(({ clause }) => asksForSystem(textOf(clause)));
      case "Case":
        return [node.word, ...node.items.flatMap((item) => item.pattern)].some((word) =>
          asksForSystem(word.text),
        );
      case "AndOr": {
        const texts = node.commands.map(textOf);
        const isTest = (text: string) =>
          /^(?:!\s*)?(?:\[|test\s|uname\b)/.test(text) || PROBE.test(text);
        const fallsBack = (operator: string, at: number) =>
          operator === "||" && texts.slice(at, at + 2).every((text) => /^find\s/.test(text));
        return (
          texts.slice(0, -1).some((text) => isTest(text) && asksForSystem(text)) ||
          node.operators.some(fallsBack)
        );
      }
      default:
        return false;
    }
  };
  if (/^\s*(?:alias\s+find=|function\s+find\b(?!-)|find\s*\(\s*\))/m.test(script)) {
    return [{ start: 0, end: script.length }];
  }
  const spans: Span[] = [];
  walk(parse(script), (node) => {
    if (isSpecific(node)) spans.push(spanOf(node));
  });
  return spans;
}
