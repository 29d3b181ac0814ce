// `findc/runtime`: all that a generated module may name. Modules that people have committed import
// these, so add to the list, and never drop a name or change what it takes and does.
export { account, accountId, accountName } from "./accounts.ts";
export { checkedParent, holdDirectories } from "./anchors.ts";
export { Automaton } from "./automaton.ts";
export { batch, execute, pool, succeeds } from "./commands.ts";
export { confirming } from "./confirm.ts";
export { anyCase, contains, containsMatch, exactly, isBinary, printLines } from "./contents.ts";
export { copy } from "./copy.ts";
export { database } from "./databases.ts";
export { exists } from "./destinations.ts";
export { exactStat, inode, linkText, relative, stat } from "./entry.ts";
export {
  extension,
  humanSize,
  listing,
  localPath,
  pad,
  parentPath,
  permissions,
  stem,
} from "./fields.ts";
export { outputFiles } from "./files.ts";
export { keepFields, show, type FoundEntry } from "./found.ts";
export { fromGit } from "./git.ts";
export { escaped, globRegex } from "./globs.ts";
export { tidyOnSignal } from "./interrupts.ts";
export { locate } from "./locate.ts";
export { dispatch, fromEnvironment, isMain, main } from "./main.ts";
export { searchFunction, type Results, type SearchFunction, type SearchOptions } from "./module.ts";
export { contentsFirst, move, rename } from "./move.ts";
export {
  asCount,
  asDate,
  asLine,
  asMode,
  asNonEmpty,
  asNumber,
  asText,
  homeDirectory,
  midnight,
  scaled,
  startPath,
} from "./parameters.ts";
export { bytewise, ranking } from "./ranking.ts";
export { remove, removeTree, type Bounds } from "./remove.ts";
export { rewrite, verbatim } from "./replace.ts";
export { stop, untilStopped, type Entry, type Query, type Search, type Task } from "./search.ts";
export { defaultDatabases } from "./system-locate.ts";
export { tallyChanges } from "./tally.ts";
export { shown } from "./terminal.ts";
export {
  createdMs,
  finalType,
  identity,
  isEmpty,
  isHidden,
  isSameFile,
  modifiedMs,
  permits,
  suffix,
} from "./tests.ts";
export { walkInParallel } from "./threads.ts";
export { strftime, strftimeExactly, timestamp, withZoneName } from "./times.ts";
export { closesLoop, onSameFilesystem, remember, visitEach, walk } from "./walk.ts";
