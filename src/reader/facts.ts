import {
  resolveDialect,
  SYSTEM_NAMES,
  type Feature,
  type SystemName,
} from "../../targets/dialects/index.ts";

type Systems = readonly SystemName[];

const having = (feature: Feature): Systems =>
  SYSTEM_NAMES.filter((system) => resolveDialect(system).has(feature));
const but = (systems: Systems, ...left: SystemName[]): Systems =>
  systems.filter((system) => !left.includes(system));

const POSIX = having("posix");
const UNIX = but(POSIX, "posix");
const GNU: Systems = ["gnu"];
const FREEBSD: Systems = ["macos", "freebsd"];
const BSD: Systems = [...FREEBSD, "openbsd", "netbsd"];
const LINUX: Systems = ["gnu", "busybox", "toybox"];

/**
 * The systems that accept each spelling, by program. The back ends' tables say what is safe to
 * write; an existing command also needs what is merely accepted, and spellings that findc never
 * writes. `leading` holds find's options before the start paths.
 */
const SPELLINGS = {
  leading: [
    ["-L", SYSTEM_NAMES],
    ["-H --", POSIX],
    ["-P", but(UNIX, "openbsd", "toybox")],
    ["-E -s", having("-E")],
    ["-d -f -x -X", BSD],
    ["-h", ["openbsd", "netbsd"]],
    ["-O -D", GNU],
  ],
  find: [
    ["-name -type -links -user -group -size -print -exec -a -o", SYSTEM_NAMES],
    ["! -path -perm -newer -mtime -atime -ctime -depth -xdev -prune", POSIX],
    ["-not -and -or", UNIX],
    ["-iname", having("-iname")],
    ["-ipath", having("-ipath")],
    ["-wholename", [...LINUX, ...FREEBSD]],
    ["-d -noleaf -iwholename -lname -ilname -okdir", ["gnu", "toybox", ...FREEBSD]],
    ["-regex", having("-regex")],
    ["-iregex", but(having("-regex"), "busybox")],
    ["-regextype", having("-regextype")],
    ["-empty", having("-empty")],
    ["-inum", having("-inum")],
    ["-samefile", having("-samefile")],
    ["-uid -gid", having("-uid")],
    ["-nouser -nogroup", having("-nouser")],
    ["-readable -writable", having("-readable")],
    ["-executable", having("-executable")],
    ["-true", having("-true")],
    ["-false", [...having("-true"), "netbsd"]],
    ["-maxdepth -mindepth", having("-maxdepth")],
    ["-mmin -amin -cmin", having("-mmin")],
    ["-Btime -Bmin -Bnewer -newerB", [...having("-Btime"), "freebsd"]],
    ["-newerXt", having("-newermt")],
    ["-newerXY", but(having("-newermt"), "netbsd")],
    ["-anewer -cnewer", having("-anewer")],
    ["-print0", having("-print0")],
    ["-printf", [...having("-printf"), "freebsd", "toybox"]],
    ["-fprint", [...having("-printf"), "freebsd", "netbsd"]],
    ["-fprint0", [...having("-printf"), "freebsd"]],
    ["-fprintf -fls", having("-printf")],
    ["-ls -fstype", having("-ls")],
    ["-quit", having("-quit")],
    ["-delete -execdir", but(UNIX, "busybox")],
    ["-ok", but(POSIX, "busybox")],
    ["-follow", but(UNIX, "toybox")],
    ["-mount", ["gnu", "openbsd", ...FREEBSD]],
    ["-ignore_readdir_race -noignore_readdir_race", ["gnu", ...FREEBSD]],
    [", -xtype -daystart -used -warn -nowarn -files0-from -context", GNU],
    ["-help --help -version --version", GNU],
    ["-mnewer -acl -sparse -xattr -xattrname", FREEBSD],
    ["-flags", BSD],
    ["-since -asince -csince -printx -rm -exit", ["netbsd"]],
  ],
  xargs: [
    ["-n -s -t -p -E", POSIX],
    ["-0 -r -P", having("xargs -0")],
    ["-I -x", but(POSIX, "toybox")],
    ["-L", but(POSIX, "busybox", "toybox")],
    ["-o", but(UNIX, "busybox")],
    ["-i -e", ["gnu", "busybox"]],
    ["-a", ["gnu", "freebsd", "busybox"]],
    ["-J -R", BSD],
    ["-S", but(BSD, "openbsd")],
    ["--no-run-if-empty", [...LINUX, ...FREEBSD]],
    ["--null --max-args --max-procs --max-chars --verbose --interactive", ["gnu", ...FREEBSD]],
    ["-l -d --delimiter --replace --max-lines --eof --exit --arg-file --open-tty", GNU],
    ["--process-slot-var --show-limits", GNU],
  ],
  sed: [
    ["-n -e -f", POSIX],
    ["-E -r -i", having("sed -E")],
    ["-u", ["gnu", ...BSD]],
    ["-a", BSD],
    ["-I", but(BSD, "openbsd")],
    ["-H", ["macos"]],
    ["-s -z", ["gnu", "toybox"]],
    ["--in-place --regexp-extended --quiet --silent --expression --file", ["gnu", "busybox"]],
    ["--follow-symlinks --null-data --separate --unbuffered --posix --debug --sandbox", GNU],
  ],
  grep: [
    ["-E -F -c -e -f -i -l -n -q -s -v -x", POSIX],
    ["-A -B -C -H -L -R -a -h -m -o -r -w -z", UNIX],
    ["--color", UNIX],
    ["-I -b --include --exclude --exclude-dir --line-buffered", having("grep -I")],
    ["--null", ["gnu", ...FREEBSD]],
    ["-G -U -d -D --label --colour --binary-files", ["gnu", ...BSD]],
    ["-Z", ["gnu", "toybox"]],
    ["-P --perl-regexp -T --initial-tab --exclude-from --group-separator", GNU],
    ["--", ["gnu", ...BSD]],
  ],
  stat: [
    ["-L", UNIX],
    ["-c", having("stat -c")],
    ["-f", having("stat -f")],
    ["--format --printf --dereference", GNU],
  ],
} satisfies Record<string, readonly [names: string, systems: Systems][]>;

export type Program = keyof typeof SPELLINGS;

const ACCEPTED = new Map<string, Systems>(
  Object.entries(SPELLINGS).flatMap(([program, rows]) =>
    rows.flatMap(([names, systems]) =>
      names.split(" ").map((name): [string, Systems] => [`${program} ${name}`, systems]),
    ),
  ),
);

/** A spelling that no table lists is taken to work everywhere, but grep's `--` is any long option. */
export function accepts(system: SystemName, program: Program, name: string): boolean {
  const systems = ACCEPTED.get(`${program} ${name}`);
  if (systems) return systems.includes(system);
  return program === "grep" && name.startsWith("--") ? accepts(system, program, "--") : true;
}

/** The systems that behave in each way. */
const TRAITS = {
  "start is optional": [...LINUX, "serenity"],
  "leading options cluster": but(POSIX, "gnu"),
  "-L outranks a later -H or -P": ["busybox"],
  "-delete refuses -L": but(BSD, "netbsd"),
  "-delete prints": ["toybox"],
  "-delete refuses -prune": GNU,
  "-execdir passes ./name": GNU,
  "-execdir batches": ["gnu", ...FREEBSD],
  "-exec batches": POSIX,
  "batch with {} inside a word": ["busybox"],
  "negated batch runs": but(SYSTEM_NAMES, "openbsd", "netbsd"),
  "a lone option is true": but(SYSTEM_NAMES, "busybox"),
  "-depth N": FREEBSD,
  "signed numbers": POSIX,
  "-uid takes names": FREEBSD,
  "-perm reads X for directories": GNU,
  "fractional ages": GNU,
  "days round up": ["freebsd", "openbsd", "netbsd"],
  "minutes round up": ["gnu", ...BSD],
  "ages are exact": ["toybox"],
  "compound time units": FREEBSD,
  "blocks round up": but(SYSTEM_NAMES, "busybox", "toybox"),
  "size units round up": ["gnu", "serenity"],
  "one size unit makes all sizes bytes": BSD,
  "an unclosed [ matches nothing": ["macos"],
  "regexes are Emacs's": GNU,
  "regexes have GNU escapes": but(LINUX, "toybox"),
  "grep has GNU escapes": but(UNIX, "openbsd", "toybox"),
  "sed has GNU escapes": LINUX,
  "empty alternatives": but(SYSTEM_NAMES, ...BSD),
  "ISO dates": ["gnu", "netbsd", "toybox"],
  "dates in words": having("-newermt relative"),
  "-printf in full": having("-printf"),
  "xargs runs on empty input": [...LINUX, "openbsd", "posix"],
  "xargs -I fills five words": [...BSD, "posix"],
  "xargs -x needs -n": BSD,
  "xargs -P 0": [...LINUX, ...FREEBSD],
  "sed -i takes the next word": having("sed -i ''"),
  "sed --version": LINUX,
  "sed options follow operands": LINUX,
  "sed has one-line text": LINUX,
  "sed changes case": GNU,
} satisfies Record<string, Systems>;

type Trait = keyof typeof TRAITS;
export type Fact = Trait | Feature;

const isTrait = (name: string): name is Trait => Object.hasOwn(TRAITS, name);
const DIALECTS = new Map(SYSTEM_NAMES.map((system) => [system, resolveDialect(system)]));

/** Whether the system has a trait of this table, or a feature of the back ends' tables. */
export function has(system: SystemName, fact: Fact): boolean {
  if (!isTrait(fact)) return DIALECTS.get(system)?.has(fact) ?? false;
  const systems: Systems = TRAITS[fact];
  return systems.includes(system);
}

const SIZE_UNITS: Readonly<Partial<Record<SystemName, string>>> = {
  gnu: "bcwkMG",
  macos: "ckMGTP",
  freebsd: "ckMGTP",
  busybox: "bcwk",
  toybox: "bcwkKmMgGtT",
  serenity: "bcwkMG",
};

/** The letters that may end the argument of `-size`: POSIX's `c`, and whatever the features promise. */
export const sizeUnitsOf = (system: SystemName): string =>
  SIZE_UNITS[system] ??
  `c${has(system, "-size +k") ? "k" : ""}${has(system, "-size +M") ? "MG" : ""}`;

/** The `-printf` directives that read as GNU's do, where there are only some. */
export const PRINTF_DIRECTIVES: Readonly<Partial<Record<SystemName, string>>> = {
  freebsd: "%pfhsmMuUgGidyn",
  toybox: "%pfPsmMuUgGil",
};
