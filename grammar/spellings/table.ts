import { phrases, type Phrase } from "./phrases.ts";

const LARGER = "larger|bigger";
const LAST = "in|within|during the? last|past";
const EXTENSION = "ext|extension";
const NAME = "name|filename";
const STARTS = "starts|starting|start|begins|beginning|begin";
const ENDS = "ends|ending|end";
const IS = "=|is";

/**
 * Other ways to say what the language already says. Each has one clear meaning; what has not
 * belongs in `guesses.ts`. The first row that fits wins. `phrases.ts` explains the notation.
 */
// prettier-ignore
export const SPELLINGS: readonly Phrase[] = [
  ...phrases("kind", [
    ["file", "files"],
    ["regular files|file", "files"],
    ["dirs|folders|directory|dir|folder", "directories"],
    ["symlinks|link|symlink", "links"],
    ["symbolic links|link", "links"],
    ["entry", "entries"],
  ]),

  ...phrases("lead", [
    ["FLAG", "where FLAG"],
    ["non-empty|nonempty", "where not empty"],
    ["non-hidden", "where not hidden"],
    ["unreadable", "where not readable"],
    ["first NUMBER", "limit NUMBER"],
    ["count", "count"],
    ["delete", "delete"],
    ["all|find|show", ""],
  ]),

  ...phrases("clause", [
    ["that|which|whose|with|of TEST", "where"],
    ["exclude|excluding|skip NAMES", "skip NAMES"],
    ["exclude|excluding", "skip"],
    ["under|inside", "in"],
    ["sort|order|ordered|sorted by mtime", "sorted by modified"],
    ["sort|order|ordered by", "sorted by"],
    ["desc", "descending"],
    ["asc", "ascending"],
    ["first NUMBER", "limit NUMBER"],
    ["maxdepth|max-depth =? NUMBER", "where depth <= NUMBER"],
    ["mindepth|min-depth =? NUMBER", "where depth >= NUMBER"],
    ["max|maximum depth NUMBER", "where depth <= NUMBER"],
    ["min|minimum depth NUMBER", "where depth >= NUMBER"],
    ["follow|following symlinks|links", "follow links"],
  ]),

  ...phrases("test", [
    ["is|are|was|were TEST", ""],
    ["does|do not", "not"],
    ["is|are a? TYPE", "type TYPE"],
    [`type ${IS}? TYPE`, "type TYPE"],
    ["type != TYPE", "not type TYPE"],

    ["FLAG = true", "FLAG"],
    ["FLAG = false", "not FLAG"],

    ["named|called TEXT", "name TEXT"],
    [`filename ${IS}? TEXT`, "name TEXT"],
    ["iname TEXT", "name TEXT ignoring case"],
    [`${NAME} contains|containing PART`, 'name "*PART*"'],
    [`${NAME}? ${STARTS} with PART`, 'name "PART*"'],
    [`${NAME}? ${ENDS} with|in PART`, 'name "*PART"'],
    ["path contains|containing PATHPART", "path PATHPART"],
    [`path ${STARTS} with PATHSTART`, "path PATHSTART"],
    [`path ${ENDS} with|in PATHEND`, "path PATHEND"],
    [`${NAME} does? not contains|contain PART`, 'not name "*PART*"'],
    [`${NAME} does? not ${STARTS} with PART`, 'not name "PART*"'],
    [`${NAME} does? not ${ENDS} with|in PART`, 'not name "*PART"'],
    [`path does? not ${STARTS} with PATHSTART`, "not path PATHSTART"],
    [`path does? not ${ENDS} with|in PATHEND`, "not path PATHEND"],
    ["path does? not contains|contain PATHPART", "not path PATHPART"],
    ["SUBJECT in CHOICES", 'SUBJECT "CHOICES"'],
    ["SUBJECT not in CHOICES", 'not SUBJECT "CHOICES"'],
    ["SUBJECT is not TEXT", "not SUBJECT TEXT"],
    ["SUBJECT != TEXT", "not SUBJECT TEXT"],
    [`SUBJECT ${IS}? TEXT`, "SUBJECT TEXT"],
    ["name? matching REGEX", "name matches REGEX"],
    [`${EXTENSION} != EXT`, 'not "*.EXT"'],
    [`${EXTENSION} is not EXT`, 'not "*.EXT"'],
    [`${EXTENSION} not in EXTS`, 'not "*.EXTS"'],
    [`${EXTENSION} in EXTS`, '"*.EXTS"'],
    [`${EXTENSION} ${IS}? EXT`, '"*.EXT"'],

    [`size? is? ${LARGER} than SIZE`, "size > SIZE"],
    ["size? is? smaller than SIZE", "size < SIZE"],
    ["size is? greater|more than SIZE", "size > SIZE"],
    ["size is? less than SIZE", "size < SIZE"],
    ["is? greater|more than MEASURE", "size > MEASURE"],
    ["is? less than MEASURE", "size < MEASURE"],
    ["size? is? over|above MEASURE", "size > MEASURE"],
    ["size? is? under|below MEASURE", "size < MEASURE"],
    ["size? is? at least MEASURE", "size >= MEASURE"],
    ["size? is? at most MEASURE", "size <= MEASURE"],
    ["size? is? between RANGE and SIZE", "size >= RANGE and size <= SIZE"],
    ["size is SIZE", "size = SIZE"],
    ["size|filesize OPERATOR SIZE", "size OPERATOR SIZE"],

    ["older than AGE ago?", "modified more than AGE ago"],
    ["newer|younger than AGE ago?", "modified within AGE"],
    ["older than DAY", "modified before DAY"],
    ["newer than DAY", "modified since DAY"],
    ["older than FILE", "older than FILE"],
    ["newer than FILE", "newer than FILE"],
    [`STAMP ${LAST} AGE`, "STAMP within AGE"],
    [`STAMP ${LAST} UNIT`, "STAMP within 1 UNIT"],
    ["STAMP less than AGE ago", "STAMP within AGE"],
    ["STAMP within|in|last|past AGE", "STAMP within AGE"],
    ["STAMP more than AGE ago", "STAMP more than AGE ago"],
    ["STAMP over AGE ago", "STAMP more than AGE ago"],
    ["STAMP older than AGE", "STAMP more than AGE ago"],
    ["STAMP newer than AGE", "STAMP within AGE"],
    ["STAMP today", "STAMP since today"],
    ["STAMP yesterday", "STAMP since yesterday and STAMP before today"],
    ["STAMP after|since DATE and|but? before DATE1", "STAMP since DATE and STAMP before DATE1"],
    ["STAMP after DATE", "STAMP since DATE"],

    ["containing|contain|contains NEEDLE", "contains NEEDLE"],
    ["content|contents contains|contain NEEDLE", "contains NEEDLE"],
    ["content|contents matches|match REGEX", "contains REGEX"],
    ["owned by user? WHO", "owner WHO"],
    [`owner ${IS}? WHO`, "owner WHO"],
    ["owner != WHO", "not owner WHO"],
    [`group ${IS}? WHO`, "group WHO"],
    ["group != WHO", "not group WHO"],
    [`permissions|permission|mode ${IS}? MODE`, "mode = MODE"],
    ["permissions|permission|mode != MODE", "not mode = MODE"],
    ["depth is? greater|more than NUMBER", "depth > NUMBER"],
    ["depth is? less than NUMBER", "depth < NUMBER"],
    ["depth is NUMBER", "depth = NUMBER"],
    ["depth between NUMBER and NUMBER1", "depth >= NUMBER and depth <= NUMBER1"],
    ["maxdepth NUMBER", "depth <= NUMBER"],
    ["mindepth NUMBER", "depth >= NUMBER"],
  ]),
];

/** Other names for units, after a number. */
// prettier-ignore
export const UNIT_SPELLINGS = {
  size: {
    kB: "kilobyte kilobytes", MB: "megabyte megabytes meg megs", GB: "gigabyte gigabytes gig gigs",
    TB: "terabyte terabytes",
  },
  time: { seconds: "s sec secs", minutes: "min mins", hours: "h hr hrs", days: "d", weeks: "w" },
} as const;
