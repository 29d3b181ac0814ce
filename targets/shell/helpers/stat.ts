import { type FileType, NO_SPAN, type Span } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { distinctStarts, followedStarts, type Walk } from "../find/walk.ts";
import { mayChangeFiles } from "../plan/effects.ts";
import {
  and,
  assign,
  caseOf,
  type Command,
  command,
  defineFunction,
  forEach,
  isNothing,
  list,
  not,
  NOTHING,
  or,
  pipe,
  redirect,
  silently,
  type Statement,
  test,
  when,
  withoutErrors,
  withVariable,
} from "../sh/statements.ts";
import {
  ARGUMENTS,
  bare,
  modified,
  output,
  type Variable,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import type { EntryScript } from "./entry-script.ts";

const BITS_FROM_LS =
  'for (i = 0; i < 9; i++) { c = substr($1, i + 2, 1); n += (c ~ /[rwxst]/) * 2 ^ (8 - i) + (c ~ /[sStT]/) * 2 ^ (11 - int(i / 3)) } printf "%04o", n';

/** What stat can tell: its `-c` directive, its `-f` directive, and without stat an option of `ls -ld` and what awk does with the line. */
export const FACTS = {
  size: ["%s", "%z", ["n", "print $5"]],
  blocks: ["%b", "%b"],
  bits: ["%04a", "%Mp%03Lp", ["n", BITS_FROM_LS]],
  permissions: ["%A", "%Sp", ["n", "print substr($1, 1, 10)"]],
  user_name: ["%U", "%Su", ["i", "print $4"]],
  group_name: ["%G", "%Sg", ["i", "print $5"]],
  uid: ["%u", "%u", ["n", "print $3"]],
  gid: ["%g", "%g", ["n", "print $4"]],
  inode: ["%i", "%i", ["i", "print $1"]],
  identity: ["%d:%i", "%d:%i"],
  hardlinks: ["%h", "%l", ["n", "print $2"]],
  mtime: ["%Y", "%m"],
  atime: ["%X", "%a"],
  ctime: ["%Z", "%c"],
  Btime: ["%W", "%B"],
  mlocal: ["%.19y", "%Sm"],
  alocal: ["%.19x", "%Sa"],
  clocal: ["%.19z", "%Sc"],
  Blocal: ["%.19w", "%SB"],
  mexact: ["%y", "%Fm"],
  aexact: ["%x", "%Fa"],
  cexact: ["%z", "%Fc"],
} as const satisfies Record<string, readonly [string, string, (readonly [string, string])?]>;

export type Fact = keyof typeof FACTS;

export const STAMP_LETTERS = { modified: "m", accessed: "a", changed: "c", created: "B" } as const;

export const hasStat = (context: Context): boolean =>
  context.dialect.hasOneOf("stat -c", "stat -f");

/** Whether stat has to follow a link to see the entry as find did. */
export function following(walk: Walk): "always" | "never" | "sometimes" {
  if (walk.search.follow !== "links" && followedStarts(walk).length === 0) return "never";
  return walk.types.includes("link") ? "sometimes" : "always";
}

/** `-L` where the entry is a link that find followed. */
export function followOption(script: EntryScript): Word[] {
  const often = following(script.walk);
  if (often !== "sometimes") return often === "always" ? ["-L"] : [];
  return [bare(script.variable("follow", (own) => setFollow(script, own)))];
}

function setFollow({ walk, entry }: EntryScript, { name }: Variable): Statement {
  const set = or(not(test("-e", entry)), assign(name, "-L"));
  if (walk.search.follow === "links") return list(assign(name, ""), set);
  distinctStarts(walk);
  return list(assign(name, ""), caseOf(entry, [followedStarts(walk).map(({ word }) => word), set]));
}

/** GNU's stat takes its format after `-c`, and BSD's after `-f`. */
export type StatFlavour = 0 | 1;

export const IS_GNU_STAT = silently(command("stat", "-c", "%s", "/"));

/** The statement for whichever stat the system has, chosen at run time if the target has both. */
export function withStat(context: Context, spell: (flavour: StatFlavour) => Statement): Statement {
  if (context.has("stat -c")) return spell(0);
  if (context.has("stat -f")) return spell(1);
  return when(IS_GNU_STAT, spell(0), spell(1));
}

export const DEFAULT_TIME = "%Y-%m-%d %H:%M:%S";

/** stat's options for a format. BSD's takes the format of its times apart. */
export function statOptions(flavour: StatFlavour, format: string, time = DEFAULT_TIME): string[] {
  if (flavour === 0) return ["-c", format];
  return [...(/%[-\d]*S[macB]/.test(format) ? ["-t", time] : []), "-f", format];
}

/** Shorter than `withStat`, for one file: GNU's form is tried, and BSD's if that fails. */
export function eitherStat(
  context: Context,
  spell: (flavour: StatFlavour) => Statement,
): Statement {
  const known = withStat(context, spell);
  return known.kind === "if" ? or(redirect(spell(0), "2>&", "-"), spell(1)) : known;
}

const statWords = (facts: readonly Fact[], flavour: StatFlavour): string[] => [
  "stat",
  ...statOptions(flavour, facts.map((fact) => FACTS[fact][flavour]).join("|")),
];

/** The metadata that a script needs, read with as few runs of stat as can be. */
export class Metadata {
  private readonly script: EntryScript;
  private readonly wanted = new Set<Fact>();
  private feeder: readonly Word[] | undefined;
  private span: Span = NO_SPAN;
  /** Earlier entries' steps can change what stat says, so it cannot be asked ahead. */
  mustBeFresh = false;
  /** The entries are few, or start other processes anyway, so each may as well have a stat of its own. */
  isMinorCost = false;

  constructor(script: EntryScript) {
    this.script = script;
  }

  get(fact: Fact, construct: string, span: Span): Variable {
    const { context } = this.script;
    if (!hasStat(context) && FACTS[fact].length < 3)
      throw new Refusal(construct, "it has no stat to ask", span);
    if (fact.startsWith("B"))
      context.require("birth time", construct, "it does not report when a file was created", span);
    this.wanted.add(fact);
    this.span = span;
    return this.script.local(fact);
  }

  /** The statements that set the facts. Call it once, when all have been asked for. */
  reading(): Statement {
    const { script } = this;
    const { context, entry } = script;
    const facts = [...this.wanted];
    const variables = facts.map((fact) => script.local(fact));
    const [first, record] = [variables[0], variables.at(-1)];
    if (!first || !record) return NOTHING;
    const isBrief = context.isPlain || this.isMinorCost;
    const canFeed = script.isLoop && !script.readsInput && !this.mustBeFresh && !isBrief;
    if (hasStat(context) && canFeed) {
      this.feeder = this.commonWords(facts);
      const read = command("read", "-r", ...variables.map(({ name }) => name));
      return list(
        variables.length > 1 ? withVariable("IFS", "|", read) : read,
        or(test("-n", first), script.fail),
      );
    }
    if (script.isLoop && !isBrief) context.warnOfCost("reading an entry's metadata", this.span);
    const [setting, follow] = this.following();
    if (!hasStat(context)) return list(setting, ...facts.map((fact) => this.fromLs(fact, follow)));
    const asking = (flavour: StatFlavour): Command =>
      command(...statWords(facts, flavour), ...follow, entry);
    const stat =
      context.has("stat -c") || context.has("stat -f") || isBrief
        ? eitherStat(context, asking)
        : command(...this.commonWords(facts), ...follow, entry);
    const split = ({ name }: Variable): Statement =>
      list(
        assign(name, modified(record, "%%", ["|", WILDCARD])),
        assign(record.name, modified(record, "#*", "|")),
      );
    return list(
      setting,
      or(assign(record.name, output(stat)), script.fail),
      ...variables.slice(0, -1).map(split),
    );
  }

  /** What feeds the loop a line of facts for each path: from one stat, unless that meets trouble. */
  feed(): Statement | undefined {
    const { script, feeder } = this;
    if (!feeder) return undefined;
    const { walk, entry } = script;
    const [setting, follow] = this.following();
    const isUneven = !isNothing(setting) && walk.search.follow !== "links";
    const guards = isUneven ? followedStarts(walk).map(({ word }) => not(test("-L", word))) : [];
    const all = script.local("all");
    const together = command(
      ...feeder,
      ...(isUneven || follow.length === 0 ? [] : ["-L"]),
      ARGUMENTS,
    );
    const alone = or(command(...feeder, ...follow, entry), command("echo"));
    return when(
      and(...guards, assign(all.name, output(withoutErrors(together)))),
      command("printf", "%s\\n", all),
      forEach(entry.name, list(setting, alone)),
    );
  }

  private following(): [setting: Statement, option: Word[]] {
    const { script } = this;
    if (following(script.walk) !== "sometimes") return [NOTHING, followOption(script)];
    const own = script.local("follow");
    return [setFollow(script, own), [bare(own)]];
  }

  /** The words that run the system's stat, through a function if that is chosen at run time. */
  private commonWords(facts: readonly Fact[]): readonly Word[] {
    const { script } = this;
    const spell = (flavour: StatFlavour): string[] => statWords(facts, flavour);
    const direct = withStat(script.context, (flavour) => command(...spell(flavour)));
    if (direct.kind === "command" && facts.length < 4) return direct.words;
    const name = "_findc_stat";
    script.before(
      withStat(script.context, (flavour) =>
        defineFunction(name, command(...spell(flavour), ARGUMENTS)),
      ),
    );
    return [name];
  }

  private fromLs(fact: Fact, follow: readonly Word[]): Statement {
    const { script } = this;
    const [option, action] = FACTS[fact][2] ?? [];
    const own = script.local(fact);
    const extract = pipe(command("printf", "%s\\n", own), command("awk", `NR == 1 { ${action} }`));
    return list(
      or(
        assign(own.name, output(command("ls", `-ld${option}`, ...follow, script.entry))),
        script.fail,
      ),
      assign(own.name, output(extract)),
    );
  }
}

/** Sets a variable to the text of the entry, which is a link. The dot keeps its final newlines. */
export function readLink({ context, walk, entry }: EntryScript, own: Variable): Statement {
  if (context.isPlain && context.has("mktemp") && !mayChangeFiles(walk.search))
    return assign(own.name, output(command("readlink", entry)));
  const read = (...words: readonly Word[]): Statement =>
    assign(own.name, output(and(command(...words, entry), command("echo", "."))));
  const cut = (operator: string, operand?: Word): Statement =>
    assign(own.name, modified(own, operator, operand));
  return context.has("mktemp")
    ? and(read("readlink", "-n"), cut("%."))
    : and(read("ls", "-ld"), cut("#*", [" ", entry, " -> "]), cut("%?."));
}

/** find's letter for each type, and `test`'s. */
export const TYPE_LETTERS: Readonly<Record<FileType, readonly [find: string, test: string]>> = {
  file: ["f", "f"],
  directory: ["d", "d"],
  link: ["l", "L"],
  pipe: ["p", "p"],
  socket: ["s", "S"],
  block: ["b", "b"],
  character: ["c", "c"],
};

/** Whether find saw the script's entry, which may be a link, as one. */
export function isLink(script: EntryScript): Statement {
  const link = test("-L", script.entry);
  const [follow] = followOption(script);
  return follow === undefined ? link : and(test("-z", script.local("follow")), link);
}
