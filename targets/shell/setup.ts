import { inline, type Statement } from "./syntax/statements.ts";

/** Statements that run before the search, and the variable that they are there to set. */
export interface Preparation {
  readonly statements: readonly Statement[];
  readonly variable?: string;
}

const reads = (code: string, variable: string): boolean =>
  new RegExp(`\\$(\\{#?|\\(\\()?${variable}\\b`).test(code);

/**
 * The statements that `code` needs. A test is spelled before it is known to matter, so its variable
 * may have gone unused: that is dropped, unless setting it is also a check.
 */
export function neededSetup(preparations: readonly Preparation[], code: string): Statement[] {
  const needed: Statement[][] = [];
  let later = code;
  for (const { statements, variable } of preparations.toReversed()) {
    const own = inline(statements);
    const isIdle =
      variable !== undefined && own.includes(`${variable}=`) && !reads(later, variable);
    if (isIdle && !/\bexit\b/.test(own)) continue;
    needed.push([...statements, ...(isIdle && !reads(own, variable) ? [`: "$${variable}"`] : [])]);
    later += `\n${own}`;
  }
  return needed.toReversed().flat();
}
