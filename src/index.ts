export { type Diagnostic, FindcError, type Fix } from "../grammar/diagnostics.ts";
export type { Span } from "../grammar/ir/index.ts";
export {
  check,
  type CheckOptions,
  type Finding,
  type FindingFix,
  fix,
  type FixOptions,
  type FixResult,
} from "./check/index.ts";
export type { Compiled, CompileOptions } from "./compile.ts";
export { compile, compileFormatted } from "./suggest.ts";
export type { ParameterValues } from "./prepare.ts";
export {
  find,
  type FindTag,
  type FoundEntry,
  type Results,
  type SearchOptions,
  type TagValue,
} from "./runner/tag.ts";
export {
  type Converted,
  importCommand,
  type ImportOptions,
  translate,
  type TranslateOptions,
} from "./convert.ts";
