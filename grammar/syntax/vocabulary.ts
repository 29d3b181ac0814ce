import { FILE_TYPES } from "../ir/index.ts";
import * as words from "./words.ts";

export type WordCategory =
  "keyword" | "operator" | "kind" | "clause" | "test" | "action" | "modifier" | "value" | "unit";

export interface VocabularyEntry {
  readonly word: words.Keyword;
  readonly category: WordCategory;
  /** One line. */
  readonly explanation: string;
  /** The word in use. */
  readonly example: string;
}

type Unit = keyof typeof words.SIZE_UNITS | keyof typeof words.TIME_UNITS;

// prettier-ignore
const MEANINGS: Record<Exclude<words.Keyword, Unit>, [explanation: string, example: string]> = {
  and: ["Both conditions hold.", '"*.c" and not hidden'],
  or: ["At least one of the conditions holds.", '"*.c" or "*.h"'],
  not: ["The condition does not hold.", "not empty"],
  let: ["Names a condition, from here on.", 'let code = "*.{c,h}"'],
  query: ["Names a search, which may take parameters.", "query logs($dir) { files in $dir }"],
  when: ["Takes steps only for entries that meet a condition.", "when empty { delete }"],
  else: ["Steps for the entries that the `when` passed over.", "when empty { delete } else { print }"],

  files: ["Looks for regular files.", "files"],
  directories: ["Looks for directories.", "directories"],
  links: ["Looks for symbolic links; after `follow`, follows all of them.", "links"],
  entries: ["Looks for entries of every type.", "entries"],

  in: ["The start paths, searched in order. The default is `.`.", "in src, ../lib"],
  skip: ["What meets a condition is neither reported, entered nor acted on.", 'skip ".git", hidden'],
  where: ["Only entries that meet the condition reach the steps.", 'where "*.c"'],
  follow: ["Which links to follow. The default is start paths only.", "follow links"],
  one: ["Does not descend into another filesystem.", "one filesystem"],
  children: ["A directory comes after its contents.", "children first"],
  sorted: ["Orders the entries by path, name, size or modification time.", "sorted by size descending"],
  limit: ["At most this many entries reach the steps.", "limit 10"],
  except: ["Drops the first entries of a sorted search.", "sorted by modified descending except first 5"],
  from: ["Takes candidates from git or a locate database, not from a walk.", "from git"],

  print: ["Prints the path or a template, and a newline.", 'print "{size} {path}"'],
  print0: ["Prints the path or a template, and a NUL.", "print0"],
  write: ["Prints a template, and nothing after it.", 'write "{name} "'],
  list: ["Prints a long listing, as `find -ls` does.", "list"],
  count: ["Prints how many entries came here, when the search ends.", "count"],
  delete: ["Removes a file, a link or an empty directory.", "delete"],
  total: ["Prints the sum of the sizes that came here, when the search ends.", "total size human"],
  move: ["Moves the entry, into a directory if the text ends in `/`. Never overwrites.", 'move to "old/{modified:%Y}/"'],
  copy: ["Copies a file or a link, with its mode and time. Never overwrites.", 'copy to "backup/{path}"'],
  rename: ["Replaces the first match in the entry's name. Never overwrites.", 'rename /\\.jpeg$/ to ".jpg"'],
  run: ["Runs a command for each entry, or with `{paths}` in batches.", 'run "wc -l {paths}"'],
  replace: ["Replaces every occurrence in a text file, line by line.", 'replace "old" with "new"'],
  prune: ["Does not enter this directory.", "prune"],
  stop: ["Ends the search.", "stop"],

  name: ["The last component of the path matches.", 'name "*.c"'],
  path: ["The path below the start path matches.", 'path "src/**/*.c"'],
  wholepath: ["The printed path matches; `*` crosses `/`.", 'wholepath "*/test/*"'],
  target: ["It is a link whose text matches; `*` crosses `/`.", 'target "/usr/*"'],
  type: ["The entry has this type.", "type file"],
  leads: ["The entry has this type once links are followed.", "leads to directory"],
  size: ["Compares the size in exact bytes.", "size > 10 MiB"],
  depth: ["Compares the levels below the start path, which is at 0.", "depth <= 2"],
  hardlinks: ["Compares the number of hard links.", "hardlinks > 1"],
  inode: ["Compares the inode number.", "inode = 1234"],
  modified: ["When the contents last changed.", "modified more than 7 days ago"],
  accessed: ["When the contents were last read.", "accessed within 2 hours"],
  changed: ["When the contents or the metadata last changed.", "changed since yesterday"],
  created: ["When the entry was made.", "created before 2024-01-31"],
  newer: ["Strictly later than a file's modification time.", 'newer than "Makefile"'],
  older: ["Strictly earlier than a file's modification time.", 'older than "Makefile"'],
  same: ["The same inode as a file.", 'same as "notes.txt"'],
  owner: ["The owner is this name or number, or `unknown`.", 'owner "root"'],
  group: ["The group is this name or number, or `unknown`.", 'group "staff"'],
  mode: ["The permission bits are exactly, all of or any of these.", 'mode has "u+x"'],
  contains: ["A regular file has a line that holds the text or regex.", 'contains "TODO"'],
  exists: ["Something has that path, be it a broken link.", 'exists "{parent}/Cargo.toml"'],
  succeeds: ["The command exits with 0.", 'succeeds "gzip -t {path}"'],
  hidden: ["The name starts with a dot.", "hidden"],
  empty: ["A file of 0 bytes, or a directory with no entries.", "empty"],
  broken: ["A link that leads nowhere.", "broken"],
  readable: ["The user who runs the search may read it.", "readable"],
  writable: ["The user who runs the search may write to it.", "writable"],
  executable: ["The user who runs the search may run or enter it.", "executable"],
  true: ["Always holds.", "true"],
  false: ["Never holds.", "false"],

  nothing: ["Follows no link, not even a start path.", "follow nothing"],
  filesystem: ["Does not descend into another filesystem.", "one filesystem"],
  first: ["Ends `children first` and `except first`.", "children first"],
  by: ["Names the key to sort by.", "sorted by name"],
  ascending: ["The least comes first, as it does by default.", "sorted by size ascending"],
  descending: ["The greatest comes first.", "sorted by size descending"],
  locate: ["The system's locate database, or the one named.", 'from locate "files.db"'],
  ignoring: ["Disregards letter case or Unicode form in a test, or a command's failure.", '"*.jpg" ignoring case'],
  case: ["Upper and lower case match each other.", '"*.jpg" ignoring case'],
  matches: ["The regex is found anywhere in the text.", "name matches /^v\\d+/"],
  to: ["Introduces an output file, a destination or a new name.", 'print to "found.txt"'],
  within: ["The age is under this much time.", "modified within 2 days"],
  more: ["The age is this much time or more.", "modified more than 7 days ago"],
  than: ["Introduces the age or the file to compare with.", 'newer than "Makefile"'],
  ago: ["Ends `more than`.", "modified more than 7 days ago"],
  since: ["At or after a date.", "modified since 2024-01-31 14:00"],
  before: ["Earlier than a date.", "modified before today"],
  as: ["Introduces the file of `same`.", 'same as "notes.txt"'],
  unknown: ["An id that no user or group has.", "owner unknown"],
  has: ["All of these permission bits are set.", "mode has 644"],
  any: ["At least one of these permission bits is set.", "mode has any 111"],
  lines: ["Prints `path:number:line` for each matching line.", 'print lines "TODO"'],
  recursively: ["Removes a directory with everything in it.", "delete recursively"],
  shell: ["Runs a script with `sh -c`; values arrive as arguments.", 'run shell "wc -l < {path}"'],
  parallel: ["Runs several commands at once.", 'run "gzip {path}" in parallel 4'],
  parent: ["Runs the command in the entry's directory.", 'run "make" from parent'],
  confirm: ["Asks before each command.", 'run "rm {path}" confirm'],
  failure: ["A failed command leaves the exit status alone.", 'run "rmdir {path}" ignoring failure'],
  git: ["The files that git tracks, and those that it does not ignore.", "from git"],
  tracked: ["Only the files that git tracks.", "from git tracked"],
  human: ["Writes the size with a unit, as `1.5 MiB`.", "total size human"],
  normalization: ["Composed and decomposed letters match each other.", '"café*" ignoring normalization'],
  including: ["Also edits files that hold a NUL byte.", 'replace "a" with "b" including binary'],
  binary: ["Also edits files that hold a NUL byte.", 'replace "a" with "b" including binary'],
  with: ["Introduces the replacement; `\\1` is a regex's group.", "replace /(a)b/ with '\\1'"],

  file: ["A regular file.", "type file"],
  directory: ["A directory.", "type directory"],
  link: ["A symbolic link.", "type link"],
  pipe: ["A named pipe.", "type pipe"],
  socket: ["A socket.", "type socket"],
  block: ["A block device.", "type block"],
  character: ["A character device.", "type character"],
  today: ["The local midnight that began today.", "modified since today"],
  yesterday: ["The local midnight that began yesterday.", "modified since yesterday"],
  tomorrow: ["The local midnight that ends today.", "modified before tomorrow"],
};

const CATEGORIES: readonly [WordCategory, readonly string[]][] = [
  ["operator", ["and", "or", "not"]],
  ["keyword", words.RESERVED],
  ["kind", words.KINDS],
  ["clause", words.CLAUSES],
  ["action", words.ACTIONS],
  ["test", [...words.TESTS, ...words.FLAGS]],
  ["value", [...FILE_TYPES, ...Object.keys(words.NAMED_DAYS), "unknown"]],
];

const amountOf = (count: number, unit: string): string =>
  `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ",")} ${unit}${count === 1 ? "" : "s"}.`;

function buildVocabulary(): VocabularyEntry[] {
  const plain = words.keysOf(MEANINGS).map((word): VocabularyEntry => {
    const [explanation, example] = MEANINGS[word];
    const category = CATEGORIES.find(([, members]) => members.includes(word))?.[0] ?? "modifier";
    return { word, category, explanation, example };
  });
  const sizes = words.keysOf(words.SIZE_UNITS).map((word): VocabularyEntry => {
    const explanation = amountOf(words.SIZE_UNITS[word], "byte");
    return { word, category: "unit", explanation, example: `size > 10 ${word}` };
  });
  const times = words.keysOf(words.TIME_UNITS).map((word): VocabularyEntry => {
    const explanation = amountOf(words.TIME_UNITS[word], "second");
    const example = `modified within ${word.endsWith("s") ? 2 : 1} ${word}`;
    return { word, category: "unit", explanation, example };
  });
  return [...plain, ...sizes, ...times];
}

/** Every word of the language. */
export const VOCABULARY: readonly VocabularyEntry[] = buildVocabulary();

export const entryOf = (word: words.Keyword | undefined): VocabularyEntry | undefined =>
  VOCABULARY.find((entry) => entry.word === word);

export const usageOf = (word: words.Keyword): string => entryOf(word)?.example ?? word;
