import type { NodeOf } from "../../../grammar/ir/index.ts";
import { all, negate, type Operand, TRUE } from "../find/operands.ts";
import { followedStarts, type Walk } from "../find/walk.ts";
import { emulate, given } from "../helpers/conditions.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { parentOf } from "../helpers/fields.ts";
import { eitherStat, FACTS, hasStat, statOptions } from "../helpers/stat.ts";
import { grepFor, grepTest, isText, readingAs } from "../predicates/contents.ts";
import { typeTest } from "../predicates/types.ts";
import {
  and,
  assign,
  caseOf,
  type Command,
  command,
  exit,
  helper,
  inC,
  list,
  not,
  or,
  orExit,
  pipe,
  redirect,
  type Statement,
  subshell,
  test,
  trap,
} from "../sh/statements.ts";
import {
  argument,
  concat,
  output,
  syntax,
  type Variable,
  variable,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import type { Spelling } from "./spelling.ts";
import { substitution } from "./substitution.ts";

/** Gives the copy the original's mode once it is written, which needs the write bit and clears the set-ID bits. */
function keepingMode(
  script: EntryScript,
  original: Word,
  copy: Variable,
  writing: Statement,
): Statement {
  const { context } = script;
  const writable = command("chmod", "u+w", copy);
  if (hasStat(context)) {
    const read = eitherStat(context, (flavour) =>
      command("stat", ...statOptions(flavour, flavour === 0 ? "%a" : FACTS.bits[1]), original),
    );
    return and(writable, writing, command("chmod", output(read), copy));
  }
  const mode = script.local("restore");
  const keep = (flag: string, change: string): Statement =>
    or(not(test(flag, copy)), assign(mode.name, [mode, `,${change}`]));
  const remember = list(
    // To root, `test -w` is true of any file.
    caseOf(
      output(command("ls", "-ld", copy)),
      [[syntax("??w*")], assign(mode.name, "u+")],
      [[WILDCARD], assign(mode.name, "u-w")],
    ),
    keep("-u", "u+s"),
    keep("-g", "g+s"),
  );
  return and(remember, writable, writing, command("chmod", mode, copy));
}

/** Writes a copy beside the file, and renames it over the file only when it is whole. */
function editByCopy(script: EntryScript, sed: Command): Statement {
  const { context } = script;
  const [file, parent, copy] = [argument(1), argument(2), script.local("t")];
  const edit = { ...sed, words: [...sed.words.slice(0, -1), argument(3), file] };
  const create = context.has("mktemp")
    ? assign(copy.name, output(command("mktemp", [parent, "/.findc.XXXXXX"])))
    : and(
        assign(copy.name, [parent, "/.findc.", variable("$")]),
        subshell(command("set", "-C"), command("umask", "77"), redirect(command(":"), ">", copy)),
      );
  // Not every sed notices a full disk.
  const isWhole = !context.has("sed -i ''") && pipe(edit, command("cmp", "-s", "-", copy));
  const body = subshell(
    orExit(create),
    trap(command("rm", "-f", copy), "EXIT"),
    trap(exit("1"), "HUP", "INT", "TERM"),
    and(
      command("cp", "-p", file, copy),
      keepingMode(script, file, copy, and(redirect(edit, ">", copy), isWhole)),
      command("mv", "-f", copy, file),
    ),
  );
  return helper("edit", body)(script.entry, parentOf(script), sed.words.at(-1) ?? "");
}

function hasMatch(walk: Walk, step: NodeOf<"replace">): Operand {
  const { context } = walk;
  const { needle, span, includingBinary } = step;
  if (context.has("grep past NUL") || !includingBinary)
    return grepTest(walk, grepFor(context, needle, span, includingBinary), span);
  const shell = (script: EntryScript): Statement => {
    const { options, regex } = substitution(context, step);
    const firstMatch = inC(
      command("sed", "-n", ...options, concat("/", regex, "/{=;q;}"), script.entry),
    );
    const line = script.local("line");
    return list(or(assign(line.name, output(firstMatch)), script.fail), test("-n", line));
  };
  return all([
    typeTest(walk, ["file"]),
    emulate(walk, { construct: "`replace`", span, shell, forks: true }),
  ]);
}

/** True of a regular file that the step changes. */
export function needsEditing(walk: Walk, step: NodeOf<"replace">): Operand {
  const [construct, { span }] = ["`replace`", step];
  const link = (): Operand =>
    emulate(walk, { construct, span, shell: ({ entry }) => test("-L", entry) });
  return all([
    hasMatch(walk, step),
    step.includingBinary ? TRUE : isText(walk, construct, span),
    followedStarts(walk).length > 0 ? negate(link()) : TRUE,
  ]);
}

/** For a regular file that is known to hold a match. */
export function spellReplace({ context }: Walk, step: NodeOf<"replace">): Spelling {
  const { options, script: change } = substitution(context, step);
  const sed = (...inPlace: readonly Word[]): Command => {
    const run = command("sed", ...inPlace, ...options, concat(change, "g"));
    return step.includingBinary ? inC(run) : readingAs(context, step.needle, run);
  };
  const own = context.has("sed -i")
    ? sed("-i")
    : context.isPlain && context.has("sed -i ''") && sed("-i", "");
  // sed gives up at the first file that it cannot replace, so it is given one at a time.
  if (own) return { each: () => own, shell: ({ entry }) => given(own, entry) };
  if (context.isPlain && context.has("sed -iSUFFIX")) {
    const suffix = [".", variable("$"), "~"];
    return {
      shell: ({ entry }) =>
        and(given(sed(["-i", ...suffix]), entry), command("rm", "-f", [entry, ...suffix])),
    };
  }
  context.note(
    step.span,
    "sed -i here may leave a backup or a temporary file, so a copy is edited and renamed",
  );
  return { shell: (script) => editByCopy(script, sed()) };
}
