import { warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import type { Span } from "../../grammar/ir/index.ts";
import { has, type Fact, type SystemName } from "../../targets/dialects/index.ts";
import { followingAt, isDelete } from "../reader/meaning/reader.ts";
import { linkReading, referenceOf } from "../reader/meaning/references.ts";
import type { Primary, Word } from "../reader/syntax/types.ts";
import type { Survey } from "./findings.ts";
import { endsInSlash, outletsOf, startsAt, typesAt } from "./guards.ts";
import { isQuiet } from "./execs.ts";
import { list, type Task } from "./task.ts";
import { longPathWarnings } from "./tools/xargs.ts";

/**
 * Where a command that needs no mend may still differ, because of what it meets on the disk. No
 * spelling settles these, so they are warnings for whoever translates, and no findings for `check`.
 */
export function caveatsOf(task: Survey): Diagnostic[] {
  const { find, from, target } = task;
  const caveats: Diagnostic[] = [];

  function warn(
    code: string,
    { span }: { span: Span },
    on: (system: SystemName) => boolean,
    what: string,
    hint?: string,
  ): void {
    const systems = target.systems.filter((system) => system !== from && on(system));
    if (systems.length > 0) caveats.push(warning(code, `on ${list(systems)}, ${what}`, span, hint));
  }
  const gains = (fact: Fact) => (system: SystemName) => has(system, fact) && !has(from, fact);
  const loses = (fact: Fact) => (system: SystemName) => has(from, fact) && !has(system, fact);

  const isMended = ({ span }: Word): boolean => task.findings.some((found) => found.span === span);
  for (const start of find.starts.some(isMended) ? [] : find.starts.filter(endsInSlash)) {
    const what = `releases before about 15.4 double the slash of ${start.source} in every path`;
    warn("doubled-slash", start, gains("a start path's slash is doubled"), what, "leave it out");
  }

  const follow = followingAt(find);
  if (follow) {
    const loop = "a link that leads back to a directory above it";
    const lists = (system: SystemName): boolean =>
      gains("link loops are listed")(system) && has(system, "loop detection");
    warn("link-loops", follow, lists, `${loop} is listed, and is no error`);
    warn(
      "link-loops",
      follow,
      loses("link loops are listed"),
      `${loop} is an error, and is not listed`,
    );
    warn("link-loops", follow, loses("loop detection"), `${loop} is entered again and again`);
  }

  const meetsDirectories = outletsOf(find).some((node) =>
    typesAt(task, node).includes("directory"),
  );
  for (const primary of find.primaries) {
    const { name, role } = primary;
    const file = referenceOf(primary);
    const own = linkReading(find, primary, from);
    for (const [reading, what] of file ? READINGS : []) {
      const on = (system: SystemName): boolean =>
        reading !== own && linkReading(find, primary, system) === reading;
      const says = own === "either" && reading === "target" ? "fails if it is a broken link" : what;
      warn("link-reference", primary, on, `${name} ${file?.source} ${says}`);
    }
    if (isDelete(primary) && primary !== find.primaries.at(-1)) {
      const what = `${name} is true even when it fails, so what follows cannot tell`;
      warn("failed-delete", primary, gains("-delete is true when it fails"), what);
    }
    if (/^-d(?:epth)?$/.test(name) && role === "option" && meetsDirectories) {
      const fact = "-depth lists a directory that it cannot read";
      warn(
        "unreadable-directory",
        primary,
        loses(fact),
        `${name} leaves out a directory that cannot be read`,
      );
      warn(
        "unreadable-directory",
        primary,
        gains(fact),
        `${name} also lists a directory that cannot be read`,
      );
    }
    if (name.endsWith("dir") && task.allAccept("find", name) && mayTakeNameForOption(primary)) {
      const what = `${name} passes name, not ./name, so a name that begins with - reads as an option`;
      warn("name-as-option", primary, loses("-execdir passes ./name"), what, "put -- before {}");
    }
    const root =
      name.endsWith("dir") &&
      startsAt(task, primary).find(({ value }) => /^\/+$/.test(value ?? ""));
    if (root)
      warn(
        "start-respelled",
        root,
        loses("-execdir works on a start path"),
        `${name} passes / as .//`,
      );
  }

  for (const { xargs } of find.pipeline) if (xargs) caveats.push(...longPathWarnings(task, xargs));
  return caveats;
}

function mayTakeNameForOption({ exec }: Primary): boolean {
  const first = exec?.command.words.find(({ value }) => value === "{}" || value === "--");
  return !!exec && isQuiet(exec.command) && first?.value === "{}";
}

/** What holds for every command on a system that the user named, and so belongs to no one word. */
export function limitsOf({ from, target }: Task): string[] {
  const named = target.systems.filter((system) => target.name.split(",").includes(system));
  return named.flatMap((system) => {
    const lost = LIMITS.filter(([fact]) => has(from, fact) && !has(system, fact));
    return lost.length > 0
      ? [`on ${system}, find ${lost.map(([, what]) => what).join(", and ")}`]
      : [];
  });
}

const LIMITS = [
  ["paths of any length", "fails on a path over 4,096 bytes"],
  ["a failed write is an error", "exits 0 when it cannot write its output"],
] as const;

const READINGS = [
  ["link", "compares with the link itself, if it is a link"],
  ["either", "compares with what it leads to, if it is a link"],
  ["target", "compares with what it leads to, if it is a link"],
] as const;
