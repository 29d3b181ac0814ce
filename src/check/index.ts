export { check, type Finding, type FindingFix } from "./check.ts";
export { fix, type FixOptions, type FixResult } from "./fix.ts";
export type { CheckOptions } from "./inspect.ts";
export { type RuleCode, RULES, type Severity } from "./rules.ts";
