// One process can test a whole batch of paths, by listing those that pass.
import type { Lister } from "../find/operands.ts";
import type { Walk } from "../find/walk.ts";
import {
  and,
  assign,
  caseOf,
  type Command,
  command,
  exit,
  forEach,
  list,
  NOTHING,
  or,
  pipe,
  type Statement,
  statusIs,
  trap,
  when,
  withoutErrors,
} from "../sh/statements.ts";
import {
  ARGUMENTS,
  arithmetic,
  bare,
  output,
  PROCESS,
  STATUS,
  syntax,
  variable,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import { given, withoutShell } from "./conditions.ts";
import { EntryScript } from "./entry-script.ts";

/** A script's pipeline has only its last status, so a failure of the first stage is sent as a signal. */
export const failingPipe = (first: Statement, ...rest: readonly Statement[]): Statement =>
  list(trap(exit("1"), "TERM"), pipe(or(first, command("kill", PROCESS)), ...rest));

/** Exits 0 when the lister only found nothing. */
export function listingAll(walk: Walk, { command: lister, failsOnNone }: Lister): Word[] {
  const direct = (!failsOnNone || walk.context.isPlain) && withoutShell(lister);
  if (direct) return direct;
  const body = list(given(lister, ARGUMENTS), failsOnNone && statusIs("-le", 1));
  return new EntryScript(walk, true).shellCommand(body);
}

/** Hands the paths that pass all the listers to `command`, with NULs between and no loop. */
export function piped(
  walk: Walk,
  [first, ...others]: readonly [Lister, ...Lister[]],
  last: Command,
): Word[] {
  const xargs = ({ words, environment }: Command): Command => ({
    ...command("xargs", "-0r", ...words),
    environment,
  });
  const listing = or(given(first.command, ARGUMENTS), first.failsOnNone && statusIs("-eq", 1));
  const stages = [...others.map((lister) => lister.command), last].map(xargs);
  return new EntryScript(walk, true).shellCommand(failingPipe(listing, ...stages));
}

interface Narrowing {
  /** No earlier test can rule out an entry that the lister has trouble with, so that is reported here. */
  readonly isFirst: boolean;
  /** Tests one entry. With this, and `isFirst`, just the paths that pass are left. */
  readonly retest?: Statement;
}

/**
 * Cuts a loop's paths down to those that are listed. A name with a newline would read as two, so
 * then each entry has to be tested. So it has if the lister has trouble that is not reported.
 */
export function narrow(script: EntryScript, lister: Lister, { isFirst, retest }: Narrowing): void {
  const { entry } = script;
  const hits = script.local("hits");
  const run = given(lister.command, ARGUMENTS);
  const listing = assign(hits.name, output(isFirst ? run : withoutErrors(run)));
  const trouble = lister.failsOnNone ? arithmetic`${STATUS} > 1` : STATUS;
  const keep = list(
    assign("IFS", output(command("printf", "\\n\\t"))),
    command("set", "-f"),
    command("set", "--", bare(hits)),
  );
  const sift = isFirst ? keep : when(or(listing, lister.failsOnNone && statusIs("-eq", 1)), keep);
  const keepOne = retest && and(retest, command("set", "--", ARGUMENTS, entry));
  const oneByOne = keepOne ? forEach(entry.name, list(command("shift"), keepOne)) : NOTHING;
  script.before(
    list(
      isFirst && listing,
      isFirst && !script.context.isPlain && script.startingStatus(trouble),
      caseOf(variable("*"), [[syntax("*[[:cntrl:]]*")], oneByOne], [[WILDCARD], sift]),
    ),
  );
}
