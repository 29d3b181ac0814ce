import { forEachChild, parse } from "unbash";
import type { Command, CommandExpansionPart, CommandNode, SyntaxNode } from "unbash";
import { error, type Diagnostic } from "../../../grammar/diagnostics.ts";
import { readCall, readXargs } from "./calls.ts";
import { readFind } from "./find.ts";
import type { Call, PlacedFind, Redirection, Stage } from "./types.ts";
import { readWord, spanIn, type Region } from "./words.ts";

export interface ScriptReading<Find> {
  /** In the order in which they start. Empty when there is a failure. */
  readonly invocations: readonly Find[];
  /** Why the text is not a shell script. */
  readonly failure: Diagnostic | undefined;
}

export function readScript(script: string): ScriptReading<PlacedFind> {
  const invocations: PlacedFind[] = [];
  const failures: Diagnostic[] = [];

  function visit(node: SyntaxNode, region: Region, following: readonly CommandNode[] = []): void {
    if (node.type === "Script") {
      const [fault] = node.errors ?? [];
      if (fault) {
        const span = spanIn(region, { pos: fault.pos, end: fault.pos + 1 });
        failures.push(error("shell-syntax", `the shell cannot read this: ${fault.message}`, span));
      }
    }
    if (node.type === "Command") {
      const found = placeFind(script, node, following, region);
      if (found) invocations.push(found);
    }
    if (node.type === "Pipeline")
      node.commands.forEach((command, at) => visit(command, region, node.commands.slice(at + 1)));
    else if (node.type === "CommandExpansion" && node.script)
      visit(node.script, regionInside(node, region));
    else forEachChild(node, (child) => visit(child, region));
  }

  const whole: Region = {
    text: script,
    place: (position) => Math.min(position, script.length),
    backticks: 0,
  };
  visit(parse(script), whole);
  invocations.sort((a, b) => a.span.start - b.span.start);
  return { invocations: failures.length > 0 ? [] : invocations, failure: failures[0] };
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

function callOf({ name, args }: Command, region: Region): Call | undefined {
  const words = [name, ...args].filter((word) => word?.type === "Word");
  return readCall(words.map((word) => readWord(word, region)));
}

function redirectionsOf(node: CommandNode, region: Region): Redirection[] {
  return ("redirects" in node ? node.redirects : []).map((redirect) => {
    const { operator, descriptor } = redirect;
    const target = redirect.type === "HereDoc" ? undefined : redirect.target;
    const implied = operator.startsWith("<") ? 0 : 1;
    return {
      descriptor: descriptor?.type === "FileDescriptor" ? descriptor.value : implied,
      operator,
      target: target && readWord(target, region),
      span: spanIn(region, redirect),
    };
  });
}

function stageOf(node: CommandNode, region: Region): Stage {
  const call = node.type === "Command" ? callOf(node, region) : undefined;
  const redirections = redirectionsOf(node, region);
  return { call, xargs: readXargs(call), redirections, span: spanIn(region, node) };
}

function placeFind(
  script: string,
  node: Command,
  following: readonly CommandNode[],
  region: Region,
): PlacedFind | undefined {
  if (!region.text.slice(node.pos, node.end).includes("find")) return undefined;
  const call = callOf(node, region);
  const [name, ...args] = call?.words ?? [];
  if (!name || call?.program !== "find") return undefined;
  const pipeline = following.map((stage) => stageOf(stage, region));
  const commandSpan = spanIn(region, node);
  const end = (pipeline.findLast((stage) => stage.xargs)?.span ?? commandSpan).end;
  return {
    ...call,
    ...readFind(args),
    script,
    span: { start: name.span.start, end },
    commandSpan,
    redirections: redirectionsOf(node, region),
    pipeline,
    xargs: pipeline[0]?.xargs,
    backticks: region.backticks,
  };
}
