import type { Context } from "../context.ts";
import {
  and,
  assign,
  command,
  exit,
  list,
  orExit,
  type Statement,
  trap,
} from "../sh/statements.ts";
import {
  type Expansion,
  modified,
  output,
  type Variable,
  variable,
  type Word,
} from "../sh/words.ts";

const hasDirectory = (context: Context): boolean =>
  context.chose("temporaryDirectory") || !context.has("mktemp");

/** The one temporary file, or the directory for several. It is removed when the command ends. */
export function temporaryRoot(context: Context): Variable {
  const isDirectory = hasDirectory(context);
  return context.define("temporary", "tmp", (own) => {
    const subshellId = output(command("exec", "sh", "-c", "echo $$"));
    const place: Expansion = modified(variable("TMPDIR"), ":-", "/tmp");
    const create = context.has("mktemp")
      ? assign(own.name, output(command("mktemp", ...(isDirectory ? ["-d"] : []))))
      : and(assign(own.name, [place, "/findc.", subshellId]), command("mkdir", "-m", "700", own));
    const remove = command("rm", isDirectory ? "-rf" : "-f", own);
    // A bad parameter ends the command early, and then only a trap can clean up.
    const isBrief = context.isPlain && context.parameters.size === 0;
    if (isBrief) context.cleanup.push(remove);
    const traps = list(trap(remove, "EXIT"), trap(exit("1"), "HUP", "INT", "PIPE", "TERM"));
    return list(orExit(create), !isBrief && traps);
  });
}

/** A temporary file, which is empty or missing. With `isUnseen`, the search cannot match it anyway. */
export function temporaryFile(context: Context, name: string, isUnseen = false, key = name): Word {
  context.temporaries.set(key, name);
  if (context.temporaries.size > 1) context.need("temporaryDirectory");
  if (!isUnseen || hasDirectory(context)) context.need("hiddenTemporary");
  const root = temporaryRoot(context);
  return hasDirectory(context) ? [root, `/${name}`] : root;
}

/** A temporary file that `date` gives its time before the search, one for each key. */
export function datedFile(
  context: Context,
  key: string,
  date: (file: Word) => Statement,
  isUnseen = false,
): Word {
  const name = context.temporaries.get(key) ?? context.claim("moment");
  const isNew = !context.temporaries.has(key);
  const file = temporaryFile(context, name, isUnseen, key);
  if (isNew) context.prepare(date(file));
  return file;
}
