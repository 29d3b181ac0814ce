import { having } from "./features.ts";
import type { Spellings } from "./systems.ts";

/** The options of a program that scripts use beside find. */
export interface Tool {
  /** The letters that take a value, on whichever system has them. */
  readonly valued: string;
  /** The letters that take a value only in their own word. */
  readonly attached?: string;
  /** Each long option, as `--name` or `--name=` if it needs a value, and then its short form. */
  readonly long: string;
  /**
   * Where a letter means one thing here and another there, its row is for the commoner meaning. An
   * option that is not listed is not judged.
   */
  readonly options: Spellings;
}

const head: Tool = {
  valued: "cn",
  long: "--lines= -n --bytes= -c --quiet -q --silent -q --verbose -v --zero-terminated -z",
  options: {
    "-n": "GMFONBATP-",
    "-c": "GMF-NBAT--",
    "-q -v": "G-F-NBAT--",
    "--lines --bytes": "GMF----T--",
    "--quiet --silent --verbose": "G-F-------",
    "-z --zero-terminated": "G---------",
  },
};

const tail: Tool = {
  valued: "bcns",
  long:
    "--lines= -n --bytes= -c --blocks= -b --quiet -q --silent -q --verbose -v --follow -f " +
    "--sleep-interval= -s --zero-terminated -z --pid=",
  options: {
    "-n -c -f": "GMFONBATP-",
    "-F": "GMF-NBAT--",
    "-q": "GMF-NBA---",
    "-v": "G-F-NBA---",
    "-s": "G----BAT--",
    "-r -b": "-MFON-----",
    "--lines --bytes": "GMF----T--",
    "--blocks": "-MF-------",
    "--quiet --silent --verbose": "G-F-------",
    "-z --zero-terminated --follow --pid --retry --sleep-interval": "G---------",
  },
};

const sort: Tool = {
  valued: "koStT",
  long:
    "--key= -k --output= -o --buffer-size= -S --field-separator= -t --temporary-directory= -T " +
    "--ignore-leading-blanks -b --dictionary-order -d --ignore-case -f --general-numeric-sort -g " +
    "--human-numeric-sort -h --ignore-nonprinting -i --merge -m --month-sort -M --numeric-sort -n " +
    "--random-sort -R --reverse -r --stable -s --unique -u --version-sort -V --zero-terminated -z " +
    "--check -c --parallel= --sort= --files0-from= --random-source= --batch-size=",
  options: {
    "-b -c -d -f -i -k -m -n -o -r -t -u": "GMFONBATP-",
    "-s -T": "GMFONBAT--",
    "-g -M -S -V -z": "GMFO-BAT--",
    "-C": "GMFON--TP-",
    "-h": "GMFO--A---",
    "-R --key --output --buffer-size --field-separator --temporary-directory": "GMFO------",
    "--ignore-leading-blanks --dictionary-order --ignore-case --general-numeric-sort": "GMFO------",
    "--human-numeric-sort --ignore-nonprinting --merge --month-sort --numeric-sort": "GMFO------",
    "--random-sort --reverse --stable --unique --version-sort --zero-terminated": "GMFO------",
    "--check --sort --random-source --batch-size --files0-from --debug": "GMFO------",
  },
};

const cut: Tool = {
  valued: "bcdfFO",
  long:
    "--bytes= -b --characters= -c --delimiter= -d --fields= -f --only-delimited -s " +
    "--zero-terminated -z --output-delimiter=",
  options: {
    "-b -c -d -f -n -s": "GMFONBATP-",
    "-w": "-MF-------",
    "--output-delimiter": "G------T--",
    "-z --zero-terminated --complement": "G---------",
    "--bytes --characters --delimiter --fields --only-delimited": "G---------",
  },
};

const grep: Tool = {
  valued: "ABCDdefm",
  long:
    "--after-context= -A --before-context= -B --context= -C --count -c --dereference-recursive -R " +
    "--extended-regexp -E --file= -f --files-with-matches -l --files-without-match -L " +
    "--fixed-strings -F --ignore-case -i --invert-match -v --line-number -n --line-regexp -x " +
    "--max-count= -m --no-filename -h --no-messages -s --null -Z --null-data -z --only-matching -o " +
    "--perl-regexp -P --quiet -q --recursive -r --regexp= -e --silent -q --text -a " +
    "--with-filename -H --word-regexp -w --include= --exclude= --exclude-dir= --label=",
  options: {
    "-E -F -c -e -f -i -l -n -q -s -v -x": "GMFONBATP-",
    "-A -B -C -H -L -R -a -h -m -o -r -w": "GMFONBAT--",
    "-z": "GMF-NB-T--",
    "--color": "GMF-NBAT--",
    "-I -b --line-buffered --count --file --files-with-matches --files-without-match": "GMFON--T--",
    "--no-filename --quiet --silent": "GMFON--T--",
    "--include --exclude --exclude-dir --only-matching": "GMF-N--T--",
    // NetBSD takes it, but still ends the names of -l with a newline.
    "--null": having("grep --null"),
    "-G -U --label --binary-files --after-context --before-context --context": "GMFON-----",
    "--extended-regexp --fixed-strings --ignore-case --line-number --line-regexp": "GMFON-----",
    "--max-count --no-messages --recursive --regexp --text --with-filename": "GMFON-----",
    "--word-regexp": "GMFON-----",
    "-d -D --colour --invert-match --null-data": "GMF-N-----",
    "-Z": "G------T--",
    "-P --perl-regexp -T --initial-tab --exclude-from --group-separator": "G---------",
    "--dereference-recursive --no-group-separator": "G---------",
  },
};

const sed: Tool = {
  valued: "ef",
  attached: "iI",
  long: "--expression= -e --file= -f --quiet -n --silent -n --regexp-extended -E --unbuffered -u",
  options: {
    "-n -e -f": "GMFONBATP-",
    "-E -r -i": "GMFONBAT--",
    "-u": "GMFON-----",
    "-a": "-MFON-----",
    "-I": "-MF-N-----",
    "-s -z --null-data": "G------T--",
    "--in-place --regexp-extended --quiet --silent --expression --file": "G----BA---",
    "--follow-symlinks --separate --unbuffered --posix --debug --sandbox": "G---------",
  },
};

const stat: Tool = {
  valued: "cft",
  long: "--format= -c --dereference -L --printf=",
  options: {
    "-L": "GMFONBAT--",
    "-c": "G----BAT--",
    "-f -x -s -r -l": "-MFON-----",
    "--format": "G------T--",
    "--printf --dereference --terse --file-system": "G---------",
  },
};

const date: Tool = {
  valued: "dDfrsvz",
  attached: "I",
  long: "--date= -d --reference= -r --utc -u --universal -u --rfc-email -R --rfc-2822 -R --iso-8601 -I",
  options: {
    "-u": "GMFONBATP-",
    "-r": "GMFONBAT--",
    "-d": "G---NBAT--",
    "-R": "GMF-NBA---",
    "-I": "GMF--BAT--",
    "-j": "-MFON-----",
    "-v": "-MF-------",
    "-D": "-----BAT--",
    "--utc": "G----BAT--",
    "--date --reference --rfc-2822": "G----BA---",
    "--iso-8601": "G------T--",
    "--universal --rfc-email --rfc-3339": "G---------",
  },
};

const touch: Tool = {
  valued: "Adrt",
  long: "--date= -d --reference= -r --no-create -c --no-dereference -h --time=",
  options: {
    "-a -c -d -m -r -t": "GMFONBATP-",
    "-h": "GMF-NBAT--",
    "-A": "-MF-------",
    "--date --reference": "G---NBA---",
    "--no-create --no-dereference": "G----BA---",
    "--time": "G---------",
  },
};

const cp: Tool = {
  valued: "t",
  long:
    "--archive -a --force -f --interactive -i --link -l --dereference -L --no-dereference -P " +
    "--no-clobber -n --recursive -R --symbolic-link -s --verbose -v --one-file-system -x " +
    "--update -u --target-directory= -t --no-target-directory -T --suffix= --sparse= --no-preserve=",
  options: {
    "-f -H -i -L -P -p -R": "GMFONBATP-",
    "-a -r -v": "GMFONBAT--",
    "-l": "GMF-NBAT--",
    "-n -s": "GMF--BAT--",
    "-x": "GMF-------",
    "-c -X": "-M--------",
    "-d -t -T -u --parents --remove-destination": "G----BAT--",
    "--archive --force --interactive --link --dereference --no-dereference": "G-F--BA---",
    "--no-clobber --recursive --symbolic-link --verbose": "G-F--BA---",
    "--one-file-system": "G-F-------",
    "--update --target-directory --no-target-directory --reflink": "G----BA---",
    "--preserve": "G------T--",
    "-b --backup --suffix --sparse --no-preserve --attributes-only": "G---------",
    "--strip-trailing-slashes": "G---------",
  },
};

const mv: Tool = {
  valued: "St",
  long:
    "--force -f --interactive -i --no-clobber -n --verbose -v --update -u " +
    "--target-directory= -t --no-target-directory -T --suffix= -S",
  options: {
    "-f -i": "GMFONBATP-",
    "-v": "GMFONBAT--",
    "-n": "GMF--BAT--",
    "-h": "-MF-N-----",
    "-t -T --verbose": "G----BAT--",
    "--force --interactive --no-clobber --target-directory --no-target-directory": "G----BA---",
    "-b -S -u --backup --suffix --update --strip-trailing-slashes": "G---------",
  },
};

const du: Tool = {
  valued: "BdItX",
  long:
    "--all -a --total -c --max-depth= -d --human-readable -h --summarize -s --count-links -l " +
    "--dereference -L --dereference-args -H --no-dereference -P --one-file-system -x --bytes -b " +
    "--threshold= -t --block-size= -B --exclude= --exclude-from= -X --files0-from=",
  options: {
    "-a -H -k -L -s -x": "GMFONBATP-",
    "-c -d -h": "GMFONBAT--",
    "-m": "GMF-NBAT--",
    "-l": "GMF--BAT--",
    "-P": "GMFON-----",
    "-t --si": "GMF-------",
    "-g": "-MF-N-----",
    "-A -I": "-MF-------",
    "-b": "G----BAT--",
    "-0 -B -S -X --all --total --max-depth --human-readable --summarize --count-links":
      "G---------",
    "--dereference --dereference-args --no-dereference --one-file-system --bytes": "G---------",
    "--threshold --block-size --exclude --exclude-from --files0-from --apparent-size": "G---------",
    "--inodes --null --separate-dirs --time": "G---------",
  },
};

const readlink: Tool = {
  valued: "",
  long: "--canonicalize -f --canonicalize-existing -e --canonicalize-missing -m --no-newline -n --zero -z",
  options: {
    "-f -n": "GMFONBAT--",
    "-q -v": "G---NBAT--",
    "-s": "G---NBA---",
    "-e -m -z --canonicalize": "G------T--",
    "--canonicalize-existing --canonicalize-missing --no-newline --zero": "G---------",
  },
};

const basename: Tool = {
  valued: "s",
  long: "--multiple -a --suffix= -s --zero -z",
  options: {
    "-a -s": "GMF--BAT--",
    "-z --multiple --suffix --zero": "G---------",
  },
};

const xargs: Tool = {
  valued: "adEIJLnPRSs",
  attached: "eil",
  long:
    "--null -0 --no-run-if-empty -r --max-args= -n --max-procs= -P --max-chars= -s --max-lines -L " +
    "--verbose -t --interactive -p --open-tty -o --exit -x --replace -I --delimiter= -d --eof -E " +
    "--arg-file= -a --process-slot-var=",
  options: {
    "-n -s -t -p -E": "GMFONBATP-",
    "-0 -r -P": "GMFONBAT--",
    "-I -x": "GMFONBA-P-",
    "-L": "GMFON---P-",
    "-o": "GMFON--T--",
    "-i -e": "G----BA---",
    "-a": "G-F--BA---",
    "-J -R": "-MFON-----",
    "-S": "-MF-N-----",
    // macOS has the long options only from 14.
    "--no-run-if-empty": "G-F--BAT--",
    "--null --max-args --max-procs --max-chars --verbose --interactive": "G-F-------",
    "--exit --arg-file": "G-F-------",
    "-l -d --delimiter --replace --max-lines --eof --open-tty": "G---------",
    "--process-slot-var --show-limits": "G---------",
  },
};

export const TOOLS = {
  head,
  tail,
  sort,
  cut,
  grep,
  sed,
  stat,
  date,
  touch,
  cp,
  mv,
  du,
  readlink,
  basename,
  xargs,
};

export type ToolName = keyof typeof TOOLS;

export const isTool = (program: string | undefined): program is ToolName =>
  program !== undefined && Object.hasOwn(TOOLS, program);
