import { RegExpParser, type AST } from "@eslint-community/regexpp";
import {
  characterSet,
  type CharacterRange,
  type CharacterSet,
  complement,
  LAST_CODE_POINT,
  type Regex,
  type RegexNode,
  type Span,
} from "../ir/index.ts";
import { LIMITS, nestedTooDeeply, queryTooLarge } from "../limits.ts";
import { cite, fail, visible } from "../messages.ts";
import { classRanges } from "./sets.ts";

const MOST_REPEATS = 32_767;

/** Reads `/source/flags`. */
export function readRegex(image: string, span: Span): Regex {
  const close = image.lastIndexOf("/");
  const [source, flags] = [image.slice(1, close), image.slice(close + 1)];
  if (flags && flags.toLowerCase() !== "i") {
    const at = { start: span.start + close + 1, end: span.end };
    const hint = "The only flag is `i`. Write a `/` inside the regex as `\\/`.";
    fail("bad-regex", `Unknown regex flags ${cite(flags)}`, at, hint);
  }
  if (!source) fail("bad-regex", "The regex is empty", span);
  if (source.length > LIMITS.nodes) throw queryTooLarge(span);
  refuseDeepGroups(source, span);
  const [, posixClass] = /\[(\[:[a-z]+:\])/.exec(source.replace(/\\./g, "")) ?? [];
  if (posixClass) {
    const hint = "Write a range such as `[a-z]`, or `\\d`, `\\w` or `\\s`.";
    fail("bad-regex", `JavaScript's regexes have no class ${cite(posixClass)}`, span, hint);
  }
  const tree = new Converter(span.start + 1).choice(parsePattern(source, span).alternatives);
  return { kind: "regex", tree, ignoreCase: flags !== "" };
}

function refuseDeepGroups(source: string, span: Span): void {
  let depth = 0;
  for (const [piece] of source.matchAll(/\\.|\[(?:[^\\\]]|\\.)*\]|[()]/g)) {
    depth += piece === "(" ? 1 : piece === ")" ? -1 : 0;
    if (depth > LIMITS.nesting) throw nestedTooDeeply(span);
  }
}

/** Unicode mode reads characters whole, but refuses harmless habits such as `\-` and a lone `{`. */
function parsePattern(source: string, span: Span): AST.Pattern {
  let reason = "";
  for (const unicode of [true, false]) {
    if (!unicode && /[\u{10000}-\u{10ffff}]|\\u\{/u.test(source)) break;
    try {
      return new RegExpParser().parsePattern(source, 0, source.length, { unicode });
    } catch (problem) {
      if (!(problem instanceof SyntaxError)) throw problem;
      reason = problem.message.slice(problem.message.lastIndexOf(": ") + 2).toLowerCase();
    }
  }
  const hint = /^[*?]/.test(source) ? "This looks like a pattern: put it in quotes." : undefined;
  return fail("bad-regex", `The regex is not valid: ${visible(reason)}`, span, hint);
}

class Converter {
  private groups = 0;
  private readonly offset: number;

  constructor(offset: number) {
    this.offset = offset;
  }

  choice(alternatives: readonly AST.Alternative[]): RegexNode {
    const options = alternatives.map(({ elements }) => this.sequence(elements));
    return options.length === 1 && options[0] ? options[0] : { kind: "choice", options };
  }

  private sequence(elements: readonly AST.Element[]): RegexNode {
    const items: RegexNode[] = [];
    for (const element of elements) {
      const node = this.element(element);
      for (const item of node.kind === "sequence" ? node.items : [node]) {
        const last = items.at(-1);
        if (item.kind === "text" && last?.kind === "text")
          items[items.length - 1] = { kind: "text", text: last.text + item.text };
        else items.push(item);
      }
    }
    return items.length === 1 && items[0] ? items[0] : { kind: "sequence", items };
  }

  private element(node: AST.Element): RegexNode {
    switch (node.type) {
      case "Character":
        if (node.value === 0) fail("nul-character", "A regex cannot look for NUL", this.at(node));
        return { kind: "text", text: String.fromCodePoint(this.character(node)) };
      case "CharacterSet":
        return node.kind === "any" ? { kind: "any" } : this.escape(node);
      case "CharacterClass":
        return this.set(node);
      case "Group":
        if (node.modifiers) this.refuse(node, "flags inside a regex", "Put `i` after it.");
        return this.choice(node.alternatives);
      case "CapturingGroup":
        return { kind: "group", index: ++this.groups, body: this.choice(node.alternatives) };
      case "Quantifier":
        return this.repeat(node);
      case "Assertion":
        if (node.kind === "start" || node.kind === "end") return { kind: node.kind };
        if (node.kind !== "word")
          this.refuse(node, "look-around", "Join two tests with `and` or `and not`.");
        return node.negate ? this.refuse(node, "`\\B`") : { kind: "boundary" };
      case "Backreference":
        return this.refuse(node, "back-references");
      case "ExpressionCharacterClass":
        return this.refuse(node, "operations on sets");
    }
  }

  private repeat(node: AST.Quantifier): RegexNode {
    const { min, max } = node;
    if (!node.greedy)
      this.refuse(
        node,
        "lazy repeats",
        "Repeat a set that leaves out the next character: `[^,]*`.",
      );
    if ((max === Infinity ? min : max) > MOST_REPEATS)
      this.refuse(node, `counts over ${MOST_REPEATS}`);
    return { kind: "repeat", body: this.element(node.element), min, max };
  }

  /** JavaScript reads an escape that it does not know as the plain letter, which nobody means. */
  private character(node: AST.Character): number {
    if (/^\\[1-9k]/.test(node.raw)) this.refuse(node, "back-references");
    if (/^\\(?![tnvfrb])[A-Za-z<>]$/.test(node.raw)) {
      const hint = "The classes are `\\d \\w \\s`, and the anchors `^ $ \\b`.";
      fail("bad-regex", `Unknown escape ${cite(node.raw)}`, this.at(node), hint);
    }
    return node.value;
  }

  private escape(node: AST.EscapeCharacterSet | AST.UnicodePropertyCharacterSet): CharacterSet {
    if (node.kind === "property") this.refuse(node, "Unicode properties");
    return characterSet(classRanges(node.kind), node.negate);
  }

  private set(node: AST.CharacterClass): RegexNode {
    const members = node.elements.flatMap((element): readonly CharacterRange[] => {
      if (element.type === "Character") return [[this.character(element), element.value]];
      if (element.type === "CharacterClassRange") return [[element.min.value, element.max.value]];
      if (element.type !== "CharacterSet") return this.refuse(element, "operations on sets");
      const { negated, ranges } = this.escape(element);
      return negated ? complement(ranges) : ranges;
    });
    const written = characterSet(members, node.negate);
    const isOpenEnded = written.ranges.at(-1)?.[1] === LAST_CODE_POINT;
    const set = isOpenEnded ? characterSet(complement(written.ranges), !node.negate) : written;
    if (set.ranges.length > 0) return set;
    if (set.negated) return { kind: "any" };
    const hint = "For a literal `]` in a set, write `\\]`.";
    return fail("bad-regex", `The set ${cite(node.raw)} matches nothing`, this.at(node), hint);
  }

  private at({ start, end }: AST.Node): Span {
    return { start: this.offset + start, end: this.offset + end };
  }

  private refuse(node: AST.Node, feature: string, hint?: string): never {
    const message = `POSIX regexes have no ${feature}, so find, grep and sed could not run this`;
    return fail("unsupported-regex", message, this.at(node), hint);
  }
}

export function childrenOf(node: RegexNode): readonly RegexNode[] {
  if (node.kind === "sequence") return node.items;
  if (node.kind === "choice") return node.options;
  return node.kind === "repeat" || node.kind === "group" ? [node.body] : [];
}

/** The node and everything inside it, in the order written. */
export function nodesIn(node: RegexNode, found: RegexNode[] = []): RegexNode[] {
  found.push(node);
  for (const child of childrenOf(node)) nodesIn(child, found);
  return found;
}
