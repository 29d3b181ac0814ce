export { readCall } from "./syntax/calls.ts";
export { optionNamed, readOptions } from "./syntax/options.ts";
export { replacesImplicitPrint } from "./syntax/primaries.ts";
export {
  readScript,
  type Script,
  type ScriptOptions,
  type ScriptReading,
} from "./syntax/script.ts";
export { ancestorsOf, childrenOf, nodesOf } from "./syntax/tree.ts";
export type * from "./syntax/types.ts";
export { escapeForBackticks, leadingText, quote, spellPieces } from "./syntax/words.ts";
