import { having } from "./features.ts";
import type { Spellings } from "./systems.ts";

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

/**
 * What each system accepts. The features say what is safe to write; an existing command also needs
 * what is merely accepted, and spellings that findc never writes.
 */
export const SPELLINGS = { leading, find, size, printf };
