import type { Command, CommandNode } from "unbash";
import type { Diagnostic } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { isTool, TOOLS } from "../../../targets/dialects/index.ts";
import { readCall, readXargs } from "./calls.ts";
import { parseCommands, type Site } from "./commands.ts";
import { launchesIn, type Launch, type Reveal } from "./launchers.ts";
import { lostFinds, recover, soundSites } from "./recovery.ts";
import type { PlacedCommand, PlacedFind, Redirection, Stage, Unread, Word } from "./types.ts";
import { holds, readWord, spanFrom, spanIn, type Region } from "./words.ts";

export interface ScriptOptions {
  /** Read the commands that can be read, even if bash cannot parse the whole. */
  readonly lenient?: boolean;
  /** Also give the tools that have nothing to do with a find. */
  readonly allCommands?: boolean;
  /** With it, a find that a variable such as `$FIND` names is read, as one that runs elsewhere. */
  readonly reveal?: Reveal;
}

export interface ScriptReading<Find> {
  /** In the order in which they start. Empty after a failure, unless `lenient`. */
  readonly invocations: readonly Find[];
  /** Why bash cannot parse the text. */
  readonly failure: Diagnostic | undefined;
}

export interface Script extends ScriptReading<PlacedFind> {
  /** With `allCommands`, each known tool that is no find's companion. */
  readonly commands: readonly PlacedCommand[];
  readonly unread: readonly Unread[];
  /** The text, with the syntax of zsh and bats in a form of the same length that bash parses. */
  readonly readable: string;
}

const MENTIONS_TOOL = new RegExp(`(?:${Object.keys(TOOLS).join("|")})\\b`);

/**
 * Every find command that the shell text would run: in pipelines, lists, functions and loops, in
 * `$(…)`, backticks and `<(…)`, and behind other programs. It never throws: a command that no find
 * accepts has an `error`, and text that is not shell gives a `failure`.
 */
export function readScript(script: string, options: ScriptOptions = {}): Script {
  const strict = parseCommands(script);
  const [failure] = strict.failures;
  if (failure && !options.lenient)
    return { invocations: [], commands: [], unread: [], failure, readable: script };
  const { readable, parsed } = failure ? recover(script) : { readable: script, parsed: strict };
  const sites = soundSites(script, parsed);

  const finds: { find: PlacedFind; companions: PlacedCommand[]; reach: Span[] }[] = [];
  const unread = failure ? lostFinds(script, sites, parsed.documents) : [];
  const { reveal } = options;
  for (const site of sites) {
    const text = textOf(site.node, site.region);
    if (!/find/i.test(reveal?.(text) ?? text)) continue;
    for (const launch of launchesIn(wordsOf(site.node, site.region), reveal)) {
      if ("reason" in launch) unread.push(launch);
      else {
        const companions: PlacedCommand[] = [];
        const find = { ...placeFind(script, launch, site), companions };
        const reach = [find.commandSpan, ...find.pipeline.map(({ span }) => span)];
        finds.push({ find, companions, reach: site.loop ? [...reach, site.loop] : reach });
      }
    }
  }
  finds.sort((a, b) => a.find.span.start - b.find.span.start);

  const commands: PlacedCommand[] = [];
  for (const site of finds.length > 0 || options.allCommands ? sites : []) {
    if (!MENTIONS_TOOL.test(textOf(site.node, site.region))) continue;
    const span = spanIn(site.region, site.node);
    // Of finds in nested loops, the nearest one answers for the tool.
    const [owner] = finds
      .flatMap((found) =>
        found.reach.filter((part) => holds(part, span)).map((part) => ({ ...found, part })),
      )
      .sort((a, b) => b.part.start - a.part.start);
    const command = owner || options.allCommands ? placeTool(script, site) : undefined;
    const isOwnXargs = command?.program === "xargs" && owner?.part.start === span.start;
    if (command && !isOwnXargs) (owner?.companions ?? commands).push(command);
  }
  unread.sort((a, b) => a.span.start - b.span.start);
  return { invocations: finds.map(({ find }) => find), commands, unread, failure, readable };
}

const textOf = (node: { pos: number; end: number }, { text }: Region): string =>
  text.slice(node.pos, node.end);

function wordsOf({ name, args }: Command, region: Region): Word[] {
  return [name, ...args]
    .filter((word) => word?.type === "Word")
    .map((word) => readWord(word, region));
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
  const call = node.type === "Command" ? readCall(wordsOf(node, region)) : undefined;
  const redirections = redirectionsOf(node, region);
  return { call, xargs: readXargs(call), redirections, span: spanIn(region, node) };
}

function placeFind(script: string, launch: Launch, site: Site): Omit<PlacedFind, "companions"> {
  const { node, region, following } = site;
  const commandSpan = spanIn(region, node);
  const own = spanFrom(launch.words[0] ?? { span: commandSpan }, launch.words.at(-1));
  // What follows a find in another's -exec, and what follows the pipe, are the outer one's.
  const isInner = launch.reserved.includes(";");
  const pipeline = isInner ? [] : following.map((stage) => stageOf(stage, region));
  const last = pipeline.findLast((stage) => stage.xargs)?.span ?? (isInner ? own : commandSpan);
  return {
    ...launch,
    script,
    span: { start: own.start, end: last.end },
    commandSpan: isInner ? own : commandSpan,
    redirections: isInner ? [] : redirectionsOf(node, region),
    pipeline,
    xargs: pipeline[0]?.xargs,
    backticks: region.backticks,
  };
}

/** The command, if it is a known tool. `stat -c … || stat -f …` already provides for each system. */
function placeTool(script: string, site: Site): PlacedCommand | undefined {
  const { node, region, alternatives } = site;
  const call = readCall(wordsOf(node, region));
  const [name] = call?.words ?? [];
  if (!call?.program || !name || !isTool(call.program.replace(/^[ef]grep$/, "grep")))
    return undefined;
  const sameTool = new RegExp(`(?:^|[\\s(\`|{/])g?${call.program}\\s`);
  const tries = alternatives.filter((other) => sameTool.test(textOf(other, region)));
  if (tries.length > 1 && !call.program.endsWith("grep")) return undefined;
  const span = spanFrom(name, call.words.at(-1));
  return { ...call, script, span, commandSpan: spanIn(region, node), backticks: region.backticks };
}
