import type { Span } from "../../../grammar/ir/index.ts";
import { block, inline, type Statement } from "../syntax/statements.ts";
import { type Expansion, inner } from "../syntax/words.ts";
import { Refusal, type Unit } from "../unit.ts";
import { distinctStarts, followedStarts, type Walk } from "../walk.ts";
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

export const hasStat = (unit: Unit): boolean => unit.dialect.hasOneOf("stat -c", "stat -f");

/** Whether stat has to follow a link to see the entry as find did. */
export function following(walk: Walk): "always" | "never" | "sometimes" {
  if (walk.search.follow !== "links" && followedStarts(walk).length === 0) return "never";
  return walk.types.includes("link") ? "sometimes" : "always";
}

/** `-L` where the entry is a link that find followed, as unquoted shell text with a space after. */
export function followOption(script: EntryScript): string {
  const when = following(script.walk);
  if (when !== "sometimes") return when === "always" ? "-L " : "";
  return `${script.variable("follow", (name) => [setFollow(script, name)]).code} `;
}

function setFollow(script: EntryScript, name: string): string {
  const { walk, path } = script;
  const set = `[ ! -e ${path} ] || ${name}=-L`;
  if (walk.search.follow === "links") return `${name}=; ${set}`;
  distinctStarts(walk);
  const starts = followedStarts(walk).map(
    ({ word }) => `"${script.quote(word).replace(/^"(.*)"$/s, "$1")}"`,
  );
  return `${name}=; case ${path} in ${starts.join(" | ")}) ${set} ;; esac`;
}

/** The statement for whichever stat the system has, chosen at run time if the target has both. */
export function withStat(unit: Unit, spell: (flavour: 0 | 1) => string): Statement {
  if (unit.has("stat -c")) return spell(0);
  if (unit.has("stat -f")) return spell(1);
  return block(
    "if stat -c %s / >/dev/null 2>&1; then",
    [spell(0)],
    block("else", [spell(1)], "fi"),
  );
}

/** stat's options for a format. */
export function statOptions(flavour: 0 | 1, format: string): string[] {
  if (flavour === 0) return ["-c", format];
  return [...(/%[-\d]*S[macB]/.test(format) ? ["-t", "%Y-%m-%d %H:%M:%S"] : []), "-f", format];
}

/** The metadata that a script needs, read with as few runs of stat as can be. */
export class Facts {
  private readonly script: EntryScript;
  private readonly wanted = new Set<Fact>();
  private fed: { readonly facts: readonly Fact[]; readonly command: string } | undefined;
  private span: Span = { start: 0, end: 0 };
  /** Earlier entries' steps can change what stat says, so it cannot be asked ahead. */
  mustBeFresh = false;

  constructor(script: EntryScript) {
    this.script = script;
  }

  get(fact: Fact, construct: string, span: Span): Expansion {
    const { unit } = this.script;
    if (!hasStat(unit) && FACTS[fact].length < 3)
      throw new Refusal(construct, "it has no stat to ask", span);
    if (fact.startsWith("B"))
      unit.require("birth time", construct, "it does not report when a file was created", span);
    this.wanted.add(fact);
    this.span = span;
    return inner(`$${unit.local(fact)}`);
  }

  /** The statements that set the facts. Call it once, when all have been asked for. */
  reading(): Statement[] {
    const { script } = this;
    const { unit } = script;
    const facts = [...this.wanted];
    if (facts.length === 0) return [];
    const names = facts.map((fact) => unit.local(fact));
    const canFeed = hasStat(unit) && script.isLoop && !script.readsInput && !this.mustBeFresh;
    if (canFeed) {
      this.fed = { facts, command: this.statCommand(facts, true) };
      return [
        `${names.length > 1 ? 'IFS="|" ' : ""}read -r ${names.join(" ")}`,
        `[ -n "$${names[0]}" ] || ${script.fail}`,
      ];
    }
    if (script.isLoop) unit.warnOfCost("reading an entry's metadata", this.span);
    const [setting, follow] = this.following();
    if (!hasStat(unit)) return [...setting, ...facts.map((fact) => this.fromLs(fact, follow))];
    const record = names.at(-1);
    return [
      ...setting,
      `${record}=$(${this.statCommand(facts, false)} ${follow}${script.path}) || ${script.fail}`,
      ...names
        .slice(0, -1)
        .map((name) => `${name}=\${${record}%%"|"*}; ${record}=\${${record}#*"|"}`),
    ];
  }

  /** What feeds the loop a line of facts for each path: from one stat, unless that meets trouble. */
  feed(): Statement | undefined {
    if (!this.fed) return undefined;
    const { script } = this;
    const { walk, unit } = script;
    const { command } = this.fed;
    const [setting, follow] = this.following();
    const isUneven = setting.length > 0 && walk.search.follow !== "links";
    const guards = isUneven
      ? followedStarts(walk).map(({ word }) => `[ ! -L ${script.quote(word)} ] && `)
      : [];
    const all = unit.local("all");
    const together = `${command} ${isUneven || follow === "" ? "" : "-L "}"$@" 2>/dev/null`;
    const apart = block(
      `for ${unit.local("f")} do`,
      [...setting, `${command} ${follow}${script.path} || echo`],
      "done",
    );
    return block(
      `if ${guards.join("")}${all}=$(${together}); then`,
      [`printf "%s\\n" "$${all}"`],
      block("else", [apart], "fi |"),
    );
  }

  private following(): [setting: string[], option: string] {
    const { script } = this;
    if (following(script.walk) !== "sometimes") return [[], followOption(script)];
    const name = script.unit.local("follow");
    return [[setFollow(script, name)], `$${name} `];
  }

  private statCommand(facts: readonly Fact[], isUsedTwice: boolean): string {
    const { script } = this;
    const { unit } = script;
    const spell = (flavour: 0 | 1): string =>
      script.command(
        "stat",
        ...statOptions(flavour, facts.map((fact) => FACTS[fact][flavour]).join("|")),
      );
    const direct = withStat(unit, spell);
    if (typeof direct === "string" && (!isUsedTwice || direct.length < 20)) return direct;
    const name = unit.local("facts");
    script.prelude.push(
      withStat(unit, (flavour) => inline([block(`${name}() {`, [`${spell(flavour)} "$@"`], "}")])),
    );
    return name;
  }

  private fromLs(fact: Fact, follow: string): string {
    const { script } = this;
    const [option, program] = FACTS[fact][2] ?? [];
    const name = script.unit.local(fact);
    const extract = `printf "%s\\n" "$${name}" | ${script.command("awk", `NR == 1 { ${program} }`)}`;
    return `${name}=$(ls -ld${option} ${follow}${script.path}) || ${script.fail}; ${name}=$(${extract})`;
  }
}

/** Sets a variable to the text of the entry, which is a link. The dot keeps its final newlines. */
export function readLink({ unit, path }: EntryScript, name: string): string {
  if (unit.has("mktemp"))
    return `${name}=$(readlink -n ${path} && echo .) && ${name}=\${${name}%.}`;
  return `${name}=$(ls -ld ${path} && echo .) && ${name}=\${${name}#*" "${path}" -> "} && ${name}=\${${name}%?.}`;
}
