import { block } from "../syntax/statements.ts";
import type { EntryScript } from "./entry-script.ts";

/** One test in two forms, as shell text. */
export interface Sieve {
  /** Prints those of its arguments that pass, one a line. It may exit 1 for none. */
  readonly lister: string;
  /** The condition for one entry. */
  readonly test: string;
}

/**
 * Cuts a loop's paths down to those that are listed, and returns the condition for the loop. A name
 * with a newline would read as two, so its batch stays whole, and is tested entry by entry. So does
 * one that the lister has trouble with, unless this `isFirst`: an earlier test may rule that entry out.
 */
export function sift(script: EntryScript, { lister, test }: Sieve, isFirst: boolean): string {
  const [newline, hits, sifted] = ["nl", "hits", "sifted"].map((name) => script.unit.local(name));
  const [quiet, onTrouble] = isFirst
    ? ["", script.recordFailure]
    : [" 2>/dev/null", `${sifted}=false`];
  script.prelude.push(
    `${newline}=$(printf "\\n.")`,
    `${newline}=\${${newline}%.}`,
    `case $* in (*"$${newline}"*) ${sifted}=false ;; (*) ${sifted}=true ;; esac`,
    `! $${sifted} || ${hits}=$(LC_ALL=C ${lister} "$@"${quiet}) || [ $? -eq 1 ] || ${onTrouble}`,
    block(`if $${sifted}; then`, [`IFS=$${newline}`, "set -f", `set -- $${hits}`, "set +f"], "fi"),
  );
  return `{ $${sifted} || ${test}; }`;
}
