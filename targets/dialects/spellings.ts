import { having } from "./features.ts";
import type { Row } from "./systems.ts";

/** Spellings, with spaces between them, and the systems that accept them. */
export type Spellings = Readonly<Record<string, Row>>;

/** find's options before the start paths. */
const leading: Spellings = {
  "-L": "GMFONBATPS",
  "-H --": "GMFONBATP-",
  "-P": "GMF-NBA---",
  "-E -s": "-MF-N-----",
  "-d -f -x -X": "-MFON-----",
  "-h": "---ON-----",
  "-O -D": "G---------",
};

/** find's operators, tests and actions. `-newerB`, `-newerXt` and `-newerXY` each stand for a family. */
const find: Spellings = {
  "-name -type -links -user -group -size -print -exec -a -o": "GMFONBATPS",
  "! -path -perm -newer -mtime -atime -ctime -depth -xdev -prune": "GMFONBATP-",
  "-not -and -or": "GMFONBAT--",
  "-iname": having("-iname"),
  "-ipath": having("-ipath"),
  "-wholename": "GMF--BAT--",
  "-d -noleaf -iwholename -lname -ilname -okdir": "GMF----T--",
  "-regex": having("-regex"),
  "-iregex": "GMF-N-----",
  "-regextype": having("-regextype"),
  "-empty": having("-empty"),
  "-inum": having("-inum"),
  "-samefile": having("-samefile"),
  "-uid -gid": having("-uid"),
  "-nouser -nogroup": having("-nouser"),
  "-readable -writable": having("-readable"),
  "-executable": having("-executable"),
  "-true": having("-true"),
  "-false": "GMF-N--T--",
  "-maxdepth -mindepth": having("-maxdepth"),
  "-mmin": having("-mmin"),
  "-amin -cmin": having("-amin"),
  "-Btime -Bmin -Bnewer -newerB": "-MF-------",
  "-newerXt": having("-newermt"),
  "-newerXY": "GMF----T--",
  "-anewer -cnewer": having("-anewer"),
  "-print0": having("-print0"),
  "-printf": "G-F----T--",
  "-fprint": "G-F-N-----",
  "-fprint0": "G-F-------",
  "-fprintf -fls": having("-printf"),
  "-ls -fstype": having("-ls"),
  "-quit": having("-quit"),
  "-delete": "GMFON-AT--",
  "-execdir": "GMFON--T--",
  "-ok": "GMFON--TP-",
  "-follow": "GMFONBA---",
  "-mount": "GMFO------",
  "-ignore_readdir_race -noignore_readdir_race": "GMF-------",
  ", -xtype -daystart -used -warn -nowarn -files0-from -context": "G---------",
  "-help --help -version --version": "G---------",
  "-mnewer -acl -sparse -xattr -xattrname": "-MF-------",
  "-flags": "-MFON-----",
  "-since -asince -csince -printx -rm -exit": "----N-----",
};

/** The letters that may end the argument of `-size`. */
const size: Spellings = {
  c: "GMFONBATPS",
  k: "GMF--BAT-S",
  "b w": "G----BAT-S",
  "M G": "GMF----T-S",
  T: "-MF----T--",
  P: "-MF-------",
  "K m g t": "-------T--",
};

/** What `-printf` reads as GNU's does, on a system that does not read it in full. */
const printf: Spellings = {
  "%% %p %f %s %m %M %u %U %g %G %i \\n \\t \\\\": "G-F----T--",
  "%h %d %y %n": "G-F-------",
  "%P %l": "G------T--",
};

const xargs: Spellings = {
  "-n -s -t -p -E": "GMFONBATP-",
  "-0 -r -P": "GMFONBAT--",
  "-I -x": "GMFONBA-P-",
  "-L": "GMFON---P-",
  "-o": "GMFON--T--",
  "-i -e": "G----BA---",
  "-a": "G-F--BA---",
  "-J -R": "-MFON-----",
  "-S": "-MF-N-----",
  "--no-run-if-empty": "GMF--BAT--",
  "--null --max-args --max-procs --max-chars --verbose --interactive": "GMF-------",
  "-l -d --delimiter --replace --max-lines --eof --exit --arg-file --open-tty": "G---------",
  "--process-slot-var --show-limits": "G---------",
};

const sed: Spellings = {
  "-n -e -f": "GMFONBATP-",
  "-E -r -i": "GMFONBAT--",
  "-u": "GMFON-----",
  "-a": "-MFON-----",
  "-I": "-MF-N-----",
  "-H": "-M--------",
  "-s -z": "G------T--",
  "--in-place --regexp-extended --quiet --silent --expression --file": "G----BA---",
  "--follow-symlinks --null-data --separate --unbuffered --posix --debug --sandbox": "G---------",
};

const grep: Spellings = {
  "-E -F -c -e -f -i -l -n -q -s -v -x": "GMFONBATP-",
  "-A -B -C -H -L -R -a -h -m -o -r -w": "GMFONBAT--",
  "-z": "GMF-NB-T--",
  "--color": "GMFONBAT--",
  "-I -b --include --exclude --exclude-dir --line-buffered": "GMFON--T--",
  "--null": "GMF-------",
  "-G -U -d -D --label --colour --binary-files": "GMFON-----",
  "-Z": "G------T--",
  "-P --perl-regexp -T --initial-tab --exclude-from --group-separator": "G---------",
  "--after-context --before-context --context --count --dereference-recursive": "GMFON-----",
  "--extended-regexp --file --files-with-matches --files-without-match": "GMFON-----",
  "--fixed-strings --ignore-case --invert-match --line-number --line-regexp": "GMFON-----",
  "--max-count --no-filename --no-messages --null-data --only-matching --quiet": "GMFON-----",
  "--recursive --regexp --silent --text --with-filename --word-regexp": "GMFON-----",
};

const stat: Spellings = {
  "-L": "GMFONBAT--",
  "-c": "G----BAT--",
  "-f": "-MFON-----",
  "--format --printf --dereference": "G---------",
};

/**
 * What each system accepts. The features say what is safe to write; an existing command also needs
 * what is merely accepted, and spellings that findc never writes.
 */
export const SPELLINGS = { leading, find, size, printf, xargs, sed, grep, stat };

export type Program = keyof typeof SPELLINGS;
