import type { Diagnostic } from "../../../grammar/diagnostics.ts";
import { joinLiterals } from "../../../grammar/ir/index.ts";
import type { ParameterType, PathValue, Text, Unknown } from "../../../grammar/ir/index.ts";
import type { SystemName } from "../../../targets/dialects/index.ts";
import type { OpaquePiece, PlacedFind, Primary, Word } from "../syntax/types.ts";
import { refuse } from "./failures.ts";

/** All that the meaning of a primary depends on. */
export interface Reader {
  readonly find: PlacedFind;
  readonly system: SystemName;
  /** Whether `-E`, `-regextype` or `-daystart` is in force where it is written. */
  readonly honours: (setting: string) => boolean;
  readonly unknown: (piece: OpaquePiece, type: ParameterType) => Unknown;
  /** Told of a corner in which the IR says something slightly different. */
  readonly warn: (diagnostic: Diagnostic) => void;
}

/** A reader that keeps opaque pieces as the shell text they are. */
export function readerFor(find: PlacedFind, system: SystemName): Reader {
  return { find, system, honours: () => true, unknown: asShellText, warn: () => {} };
}

function asShellText(piece: OpaquePiece, type: ParameterType): Unknown {
  const { source, span, origin } = piece;
  if (origin === "braces" || (origin === "tilde" && source !== "~"))
    refuse(`${source} cannot be moved without changing what the shell makes of it`, piece);
  // A number needs no quotes, and may be put inside $(( )), which allows none.
  const quote = type === "number" ? "" : piece.quote;
  return { kind: "opaque", source: source === "~" ? '"$HOME"' : quote + source + quote, span };
}

export function textOf(word: Word, type: ParameterType, reader: Reader): Text {
  return joinLiterals(
    word.pieces.map((piece) => (piece.kind === "text" ? piece.text : reader.unknown(piece, type))),
  );
}

export function pathOf(word: Word, reader: Reader): PathValue {
  const [first, ...rest] = word.pieces;
  const isHome = first?.kind === "opaque" && /^(?:~|\$HOME|\$\{HOME\})$/.test(first.source);
  const home = isHome && (!rest[0] || (rest[0].kind === "text" && rest[0].text.startsWith("/")));
  const text = textOf(home ? { ...word, pieces: rest } : word, "path", reader);
  return { home, text, span: word.span };
}

/** The last `-regextype` or `-daystart` before a primary: they hold from there on. */
export function settingAt(name: string, primary: Primary, reader: Reader): Primary | undefined {
  if (!reader.honours(name)) return undefined;
  return reader.find.primaries.findLast(
    (setting) => setting.name === name && setting.span.start < primary.span.start,
  );
}

export function hasLeadingOption(find: PlacedFind, name: string): boolean {
  return find.options.some((option) => option.name === name);
}

export function hasOption(find: PlacedFind, ...names: string[]): boolean {
  return find.primaries.some(({ name, role }) => role === "option" && names.includes(name));
}

export function followOf(find: PlacedFind): "nothing" | "starts" | "links" {
  const last = find.options.findLast(({ name }) => /^-[HLPh]$/.test(name))?.name;
  if (last === "-L" || last === "-h" || hasOption(find, "-follow")) return "links";
  return last === "-H" ? "starts" : "nothing";
}

/** The word that makes find follow every link, if one does. */
export function followingAt(find: PlacedFind): Word | undefined {
  if (followOf(find) !== "links") return undefined;
  const isIt = ({ name }: { name: string }): boolean => /^-(?:L|h|follow)$/.test(name);
  return (find.primaries.find(isIt) ?? find.options.find(isIt))?.word;
}

export function isDelete({ name }: Primary): boolean {
  return name === "-delete" || name === "-rm";
}

/** Whether directories come after their contents, which also turns `-prune` off. */
export function isChildrenFirst(find: PlacedFind): boolean {
  return (
    hasLeadingOption(find, "-d") || hasOption(find, "-depth", "-d") || find.primaries.some(isDelete)
  );
}

export function isOneFilesystem(find: PlacedFind): boolean {
  return hasLeadingOption(find, "-x") || hasOption(find, "-xdev", "-mount");
}

/** A `-prune` that `-delete` turns off, with no `-depth` to show that this is meant. */
export function idlePrune(find: PlacedFind): Primary | undefined {
  const isMeant = hasOption(find, "-depth", "-d") || hasLeadingOption(find, "-d");
  if (isMeant || !find.primaries.some(isDelete)) return undefined;
  return find.primaries.find(({ name }) => name === "-prune");
}
