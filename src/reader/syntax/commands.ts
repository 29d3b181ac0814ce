import { forEachChild, parse } from "unbash";
import type { Command, CommandExpansionPart, CommandNode, SyntaxNode } from "unbash";
import { error, type Diagnostic } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { spanIn, type Region } from "./words.ts";

/** A simple command, and what the shell does with its output. */
export interface Site {
  readonly node: Command;
  readonly region: Region;
  /** The later commands of its pipeline. */
  readonly following: readonly CommandNode[];
  /** The body of a loop over its output, as in `for f in $(…)` and `done < <(…)`. */
  readonly loop: Span | undefined;
  /** The commands of the `||` list that it stands in. */
  readonly alternatives: readonly SyntaxNode[];
}

export interface Parsed {
  readonly sites: readonly Site[];
  /** The bodies of here-documents. */
  readonly documents: readonly Span[];
  readonly failures: readonly Diagnostic[];
}

type Surroundings = Omit<Site, "node">;

/** Every simple command. `parsable` is as long as the script, and gives only its structure. */
export function parseCommands(script: string, parsable = script): Parsed {
  const sites: Site[] = [];
  const documents: Span[] = [];
  const failures: Diagnostic[] = [];

  function visit(node: SyntaxNode, around: Surroundings): void {
    const { region } = around;
    const inside = { ...around, following: [] };
    if (node.type === "Command") sites.push({ node, ...around });
    if (node.type === "HereDoc") documents.push(spanIn(region, node.body));
    for (const { pos, message } of (node.type === "Script" && node.errors) || []) {
      const span = spanIn(region, { pos, end: pos + 1 });
      failures.push(error("shell-syntax", `the shell cannot read this: ${message}`, span));
    }

    if (node.type === "Pipeline") {
      const { commands } = node;
      commands.forEach((child, at) =>
        visit(child, { ...around, following: commands.slice(at + 1) }),
      );
    } else if (node.type === "AndOr" && node.operators.includes("||")) {
      for (const child of node.commands) visit(child, { ...inside, alternatives: node.commands });
    } else if (node.type === "CommandExpansion" && node.script) {
      visit(node.script, { ...inside, region: regionInside(node, region) });
    } else {
      const body = loopBodyOf(node);
      const loop = body && spanIn(region, body);
      const alternatives =
        node.type === "CompoundList" && node.commands.length > 1 ? [] : around.alternatives;
      forEachChild(node, (child) =>
        visit(child, {
          ...inside,
          alternatives,
          loop: body && child !== body ? loop : around.loop,
        }),
      );
    }
  }

  const place = (position: number): number => Math.min(position, script.length);
  const region = { text: script, place, backticks: 0 };
  visit(parse(parsable), { region, following: [], loop: undefined, alternatives: [] });
  return { sites, documents, failures };
}

/** The part of a loop that runs for each word or line that its other parts make. */
function loopBodyOf(node: SyntaxNode): SyntaxNode | undefined {
  if (node.type === "For") return node.body;
  const isFed =
    node.type === "Redirected" &&
    node.command.type === "While" &&
    node.redirects.some(({ operator }) => operator.startsWith("<"));
  return isFed ? node.command : undefined;
}

/** Inside backticks that hold a backslash, the parser counts positions in the unescaped text. */
function regionInside(node: CommandExpansionPart, outer: Region): Region {
  if (!node.text.startsWith("`")) return outer;
  const backticks = outer.backticks + 1;
  const decoded = node.script?.source;
  if (decoded === undefined) return { ...outer, backticks };
  const positions: number[] = [];
  let at = node.pos + 1;
  for (const unit of decoded.split("")) {
    positions.push(at);
    at += outer.text[at] === "\\" && outer.text[at + 1] === unit ? 2 : 1;
  }
  return { text: decoded, backticks, place: (position) => outer.place(positions[position] ?? at) };
}
