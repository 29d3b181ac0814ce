interface System {
  readonly name: string;
  /** Its mark in a `Row`. */
  readonly letter: string;
  /** What people call it. */
  readonly title: string;
  /** Node's `process.platform`, where these are the system's own tools. */
  readonly platform: string | undefined;
  /** What its `find --version` says, if no system before it says the same. */
  readonly banner: RegExp | undefined;
}

const system = <const Name extends string, const Letter extends string>(
  name: Name,
  letter: Letter,
  title: string,
  { platform, banner }: Partial<Pick<System, "platform" | "banner">> = {},
): System & { name: Name; letter: Letter } => ({ name, letter, title, platform, banner });

/** Every system that findc knows. A new one makes every `Row` a type error until it answers. */
export const SYSTEMS = [
  system("gnu", "G", "GNU findutils", { banner: /GNU findutils/ }),
  system("macos", "M", "macOS, every release from 13 on", { platform: "darwin" }),
  system("freebsd", "F", "FreeBSD", { platform: "freebsd" }),
  system("openbsd", "O", "OpenBSD", { platform: "openbsd" }),
  system("netbsd", "N", "NetBSD", { platform: "netbsd" }),
  system("busybox", "B", "BusyBox, as Debian builds it", { banner: /BusyBox/ }),
  system("alpine", "A", "BusyBox, as Alpine Linux builds it"),
  system("toybox", "T", "toybox", { banner: /toybox/i }),
  system("posix", "P", "POSIX.1-2017"),
  system("serenity", "S", "SerenityOS"),
] as const;

export type SystemName = (typeof SYSTEMS)[number]["name"];

export const SYSTEM_NAMES: readonly SystemName[] = SYSTEMS.map(({ name }) => name);

/** What else people call a system. */
export const ALIASES: Readonly<Record<string, SystemName>> = {
  mac: "macos",
  darwin: "macos",
  linux: "gnu",
};

/** Names for several systems at once. */
export const GROUPS: Readonly<Record<string, readonly SystemName[]>> = {
  bsd: ["macos", "freebsd", "openbsd", "netbsd"],
  portable: ["gnu", "macos", "freebsd", "openbsd", "netbsd", "busybox"],
};

type RowOf<Systems> = Systems extends readonly [infer First extends System, ...infer Rest]
  ? `${First["letter"] | "-"}${RowOf<Rest>}`
  : "";

/**
 * One fact's answers, in the order of `SYSTEMS`: the system's letter for yes, and `-` for no.
 * `"GMF-------"` holds on GNU, macOS and FreeBSD.
 */
export type Row = RowOf<typeof SYSTEMS>;

/** Spellings, with spaces between them, and the systems that accept them. */
export type Spellings = Readonly<Record<string, Row>>;

export const holdsOn = (row: Row, name: SystemName): boolean =>
  row[SYSTEM_NAMES.indexOf(name)] !== "-";
