import type { Span } from "../../grammar/ir/index.ts";
import { isGuarded } from "./guards.ts";
import type { Snippet } from "./hosts/host.ts";
import { isFind, type Subject } from "./judge.ts";
import { placeOfFile, placeOfPath, placeOfScript } from "./places/evidence.ts";
import { amongNeighbours, type Neighbours } from "./places/neighbours.ts";
import { replacedByGnu } from "./places/packages.ts";
import {
  DEFAULT_PLACE,
  type GnuPackage,
  type Place,
  placeOf,
  withInstalled,
} from "./places/place.ts";
import type { Script } from "./script.ts";

export interface FileFacts {
  readonly path: string;
  readonly text: string;
  /** The systems that the user named. */
  readonly given: Place | undefined;
}

function placeOfStarts(subject: Subject, { variables }: Script): Place | undefined {
  const starts = isFind(subject) ? subject.starts : [];
  const places = starts.map(({ source }) => placeOfPath(variables.pathOf(source)));
  const known = places.filter((place) => place !== undefined);
  return new Set(known.flat().map(({ system }) => system)).size === 1 ? known[0] : undefined;
}

/** Tells where each command of one script runs. The nearest evidence wins. */
export class Locator {
  readonly #file: FileFacts;
  readonly #snippet: Snippet;
  readonly #script: Script;
  #replaced: ReadonlySet<GnuPackage> | undefined;
  #byText: { place: Place | undefined } | undefined;

  constructor(file: FileFacts, snippet: Snippet, script: Script) {
    this.#file = file;
    this.#snippet = snippet;
    this.#script = script;
  }

  placeOf(subject: Subject): Place {
    const { given, text } = this.#file;
    if (given) return given;
    const runsOn = isFind(subject) ? subject.runsOn : "here";
    if (runsOn === "busybox" || runsOn === "toybox") return placeOf([runsOn], `it calls ${runsOn}`);
    const byHost = this.#snippet.placeAt?.(subject.span.start);
    if (byHost?.length) return byHost;
    this.#replaced ??= replacedByGnu(text);
    return withInstalled(this.#shown(subject) ?? DEFAULT_PLACE, this.#replaced);
  }

  /** The same, with what the project's other scripts show. */
  amongNeighbours(subject: Subject, neighbours: () => Neighbours): Place {
    const place = this.placeOf(subject);
    const isSettled = this.#file.given ?? this.#snippet.placeAt?.(subject.span.start);
    return isSettled ? place : amongNeighbours(place, this.#file.text, neighbours());
  }

  /** The place of the script that the command at `span` hands on. `owner` is a find that runs it. */
  placeInside(span: Span, owner: Subject | undefined): Place | undefined {
    if (this.isGuarded(span)) return [];
    return this.#snippet.placeAt?.(span.start) ?? this.#shown(owner);
  }

  /** It runs in a container or under another root, so what is known of this machine does not count. */
  isElsewhere(subject: Subject, place: Place): boolean {
    if (!isFind(subject) || subject.runsOn !== "elsewhere") return false;
    const isChroot = subject.wrappers.some(({ source }) => source.includes("chroot"));
    return !isChroot || !(this.#file.given || place === DEFAULT_PLACE);
  }

  /** Whether the author has dealt with the system for the command at the span. */
  isGuarded(span: Span): boolean {
    // A job's conditions have already narrowed its place.
    const narrowed = this.#file.given ? undefined : this.#snippet.placeAt?.(span.start);
    const isByHost = narrowed ? narrowed.length === 0 : this.#snippet.isSystemSpecific;
    return isByHost || isGuarded(this.#script, span);
  }

  #shown(subject: Subject | undefined): Place | undefined {
    const { path, text } = this.#file;
    this.#byText ??= {
      place: placeOfFile(path, text) ?? placeOfScript(this.#snippet.excerpt.text),
    };
    return (subject && placeOfStarts(subject, this.#script)) ?? this.#byText.place;
  }
}
