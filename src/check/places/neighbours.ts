// What the other scripts of a project show, for one that shows nothing itself.
import { namesMac, placeOfScript } from "./evidence.ts";
import { replacedByGnu } from "./packages.ts";
import { DEFAULT_PLACE, type GnuPackage, type Place, placeOf, withInstalled } from "./place.ts";

export interface Neighbours {
  /** Linux, if the project as a whole is for it. */
  readonly place: Place | undefined;
  /** The GNU tools that some script puts in place of the system's own. */
  readonly replaced: ReadonlySet<GnuPackage>;
  /** The variables in capitals that some script gives a value. */
  readonly variables: ReadonlySet<string>;
}

/** Any project sets up Linux machines to build and test on, so these scripts show nothing. */
const SCAFFOLDING = /(?:^|\/)(?:\.\w+|ci|tests?|docker)\//;
/** Commands that a Mac lacks or refuses. One is a slip, but a project full of them is for Linux. */
const GNU_HABITS =
  /\b(?:nproc|install -\w*D|sed -i +(?:-e +)?["']?s\W|(?:md5|sha256)sum|getent|lsb_release)/;
const ASSIGNMENT =
  /^[ \t]*(?:(?:export|readonly|declare -\w+) +|: +"?\$\{)?([A-Z]\w*):?=(?!""|''|\s)/gm;
/** So many scripts must be for Linux: in all, as a share of all, and for each that knows of macOS. */
const ENOUGH = { count: 10, share: 1 / 20, perMac: 5 };

export function neighboursOf(scripts: Iterable<{ path: string; text: string }>): Neighbours {
  const replaced = new Set<GnuPackage>();
  const variables = new Set<string>();
  let [all, linux, mac] = [0, 0, 0];
  for (const { path, text } of scripts) {
    for (const name of replacedByGnu(text)) replaced.add(name);
    for (const [, name = ""] of text.matchAll(ASSIGNMENT)) variables.add(name);
    if (SCAFFOLDING.test(path)) continue;
    all++;
    if (namesMac(text)) mac++;
    else if (GNU_HABITS.test(text) || placeOfScript(text)) linux++;
  }
  const isForLinux = linux >= Math.max(ENOUGH.count, all * ENOUGH.share, mac * ENOUGH.perMac);
  const reason = `${linux} of the project's ${all} scripts use what only Linux has`;
  return { place: isForLinux ? placeOf(["gnu"], reason) : undefined, replaced, variables };
}

export const readsAnother = (script: string): boolean => /^[ \t]*(?:\.|source)[ \t]/m.test(script);

/** The place of a command in `text`, once the neighbours are known. */
export function amongNeighbours(place: Place, text: string, neighbours: Neighbours): Place {
  if (place === DEFAULT_PLACE && neighbours.place && !namesMac(text)) return neighbours.place;
  return readsAnother(text) ? withInstalled(place, neighbours.replaced) : place;
}
