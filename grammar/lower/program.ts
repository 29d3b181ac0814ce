import type { IToken } from "chevrotain";
import { error } from "../diagnostics.ts";
import { doubtsAbout } from "../doubts/index.ts";
import type { Definition, Program, Query } from "../ir/index.ts";
import { typesReaching } from "../ir/reach.ts";
import { cite } from "../messages.ts";
import { declare, usesOf } from "../parameters.ts";
import type { Parsed } from "../syntax/recovery.ts";
import { Name, spanOf } from "../syntax/tokens.ts";
import { nodeOf, nodesOf, tokenOf, type Syntax } from "../syntax/tree.ts";
import { checkSearch } from "./checks.ts";
import { lowerCondition } from "./conditions.ts";
import type { Context } from "./context.ts";
import { checkUses, lowerDeclarations } from "./declarations.ts";
import { lowerSearch } from "./search.ts";

/** Turns the syntax tree into IR. What is wrong with it goes to the context's diagnostics. */
export function lowerProgram(
  file: Syntax,
  parsed: Parsed,
  source: string,
  context: Context,
): Program {
  const definitions: Definition[] = [];
  const queries = new Map<string | undefined, Query>();
  const commentAbove = commentReader(parsed.comments, source);
  const hasParameters = /[$\ufffc]/.test(source);
  for (const node of nodesOf(file, "definition")) context.allNames.add(tokenOf(node, Name).image);

  for (const node of nodesOf(file, "definition", "query", "search")) {
    context.weight = { nodes: 0, depth: 0 };
    if (node.rule === "definition") {
      definitions.push(lowerDefinition(node, context));
      continue;
    }
    const name = node.rule === "query" ? queryName(node, queries, context) : undefined;
    const search = lowerSearch(name ? nodeOf(node, "search") : node, context);
    const uses = hasParameters ? usesOf(search) : [];
    checkUses(uses, context);
    // A search that lost a part to a syntax error would be blamed for lacking it.
    if (parsed.errors.length === 0) checkSearch(search).forEach(context.report);
    if (parsed.errors.length === 0 && !context.hasErrors) {
      const [leaves, { unbracketed }] = [[...typesReaching(search)], context];
      doubtsAbout({ search, source, leaves, unbracketed }).forEach(context.report);
    }
    queries.set(name, {
      ...(name && { name }),
      comment: commentAbove(node.span.start),
      parameters: name ? lowerDeclarations(node, uses, context) : declare(uses),
      search,
      span: node.span,
    });
  }
  return { definitions, queries: [...queries.values()] };
}

function lowerDefinition(node: Syntax, context: Context): Definition {
  const token = tokenOf(node, Name);
  const condition = lowerCondition(nodeOf(node, "condition"), context);
  const definition = { name: token.image, condition, span: spanOf(token) };
  context.definitions.set(definition.name, { definition, weight: context.weight });
  return definition;
}

function queryName(node: Syntax, earlier: ReadonlyMap<unknown, Query>, context: Context): string {
  const token = tokenOf(node, Name);
  const [name, span] = [token.image, spanOf(token)];
  if (earlier.has(name))
    context.report(error("duplicate-query", `There is already a query ${cite(name)}`, span));
  if (/\W/.test(name)) {
    const message = `${cite(name)} cannot name a function in sh and JavaScript`;
    const fix = { span, replacement: name.replace(/\W/g, "_") };
    context.report(error("bad-name", message, span, "Use ASCII letters, digits and `_`.", fix));
  }
  return name;
}

/** Finds the comment lines directly above an offset. Offsets must be asked for in order. */
function commentReader(comments: readonly IToken[], source: string): (offset: number) => string[] {
  let passed = 0;
  return (offset) => {
    while ((comments[passed]?.startOffset ?? Infinity) < offset) passed++;
    const lines: string[] = [];
    for (let [index, below] = [passed - 1, offset]; ; index--) {
      const comment = comments[index];
      if (!comment) break;
      const { start, end } = spanOf(comment);
      const isAdjacent = /^(?:\r\n?|\n)[^\S\r\n]*$/.test(source.slice(end, below));
      if (!isAdjacent || !beginsLine(source, start) || comment.image.startsWith("#!")) break;
      lines.push(comment.image.replaceAll("\u00a0", " ").replace(/^#\s?/, "").trimEnd());
      below = start;
    }
    return lines.reverse();
  };
}

function beginsLine(source: string, offset: number): boolean {
  let index = offset - 1;
  while (/[^\S\r\n]/.test(source.charAt(index))) index--;
  return index < 0 || /[\r\n]/.test(source.charAt(index));
}
