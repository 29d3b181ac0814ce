export { check, type Finding, type FindingFix, type FindingProblem } from "./check.ts";
export { fix, type FixOptions, type FixResult } from "./fix.ts";
export type { CheckOptions } from "./options.ts";
export { type RuleCode, RULES, type Severity } from "./rules.ts";
