import { type Command, forEachChild, parse, type SyntaxNode } from "unbash";
import type { Span } from "../../grammar/ir/index.ts";
import type { ShellOption, Snippet } from "./hosts/host.ts";
import { contains } from "./text/edits.ts";
import { spanOf, walk } from "./text/syntax.ts";
import { Variables } from "./variables.ts";

type Facts = Pick<
  Snippet,
  | "settled"
  | "options"
  | "isZsh"
  | "isFragment"
  | "getsMoreWords"
  | "isBuildStep"
  | "isSetElsewhere"
>;

interface SetCommand {
  readonly node: Command;
  /** The function or subshell that it is in. */
  readonly scope: SyntaxNode | undefined;
}

const SWITCHES: Readonly<Record<ShellOption, RegExp>> = {
  errexit: /(?:^| )([-+])(?:[a-zA-Z]*e|[a-zA-Z]*o errexit)/,
  pipefail: /(?:^| )([-+])[a-zA-Z]*o pipefail/,
};

const isScope = ({ type }: SyntaxNode) => /^(?:Function|Subshell|CommandExpansion)$/.test(type);

/** What a script shows around its commands. It is parsed only if something is asked. */
export class Script {
  /** In a form that bash parses. */
  readonly text: string;
  readonly facts: Facts;
  readonly variables: Variables;
  #tree: SyntaxNode | undefined;
  #sets: SetCommand[] | undefined;

  constructor(text: string, facts: Facts) {
    this.text = text;
    this.facts = facts;
    this.variables = new Variables(text, () => this.tree, facts);
  }

  get tree(): SyntaxNode {
    return (this.#tree ??= parse(this.text));
  }

  get parses(): boolean {
    return this.tree.type === "Script" && !this.tree.errors?.length;
  }

  /** The nodes that hold the span, the nearest first. */
  around(span: Span): SyntaxNode[] {
    const nodes: SyntaxNode[] = [];
    const enter = (node: SyntaxNode) => {
      if (node.type === "Script" && node.source !== undefined) return;
      nodes.unshift(node);
      forEachChild(node, (child) => {
        if (contains(spanOf(child), span)) enter(child);
      });
    };
    enter(this.tree);
    return nodes;
  }

  /** Whether the option is on when the command at `span` runs. */
  isOn(option: ShellOption, span: Span): boolean {
    const isInFunction = this.around(span).some(({ type }) => type === "Function");
    const switches = this.#setCommands().flatMap(({ node, scope }) => {
      const sign = SWITCHES[option].exec(node.args.map(({ text }) => text).join(" "))?.[1];
      const applies = scope ? contains(spanOf(scope), span) : true;
      return sign && applies ? [{ isOn: sign === "-", isAbove: node.pos < span.start, scope }] : [];
    });
    // A function may be called after a `set` that stands below it.
    const deciding =
      switches.findLast(({ isAbove }) => isAbove) ??
      switches.find(({ scope }) => isInFunction && !scope);
    return deciding?.isOn ?? this.facts.options?.includes(option) ?? false;
  }

  #setCommands(): readonly SetCommand[] {
    if (this.#sets) return this.#sets;
    const sets: SetCommand[] = [];
    walk(this.tree, (node, ancestors) => {
      if (node.type !== "Command" || node.name?.value !== "set") return;
      sets.push({ node, scope: ancestors.findLast(isScope) });
    });
    return (this.#sets = sets);
  }
}
