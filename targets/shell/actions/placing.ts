// `move`, `copy` and `rename`, none of which overwrites.
import {
  type Action,
  actionsOf,
  type Field,
  type FieldName,
  type NodeOf,
  type PathTemplate,
} from "../../../grammar/ir/index.ts";
import { isAnchor } from "../find/starts.ts";
import { matchingStarts } from "../find/walk.ts";
import type { EntryScript } from "../helpers/entry-script.ts";
import { filledPath, nameOf, nameVariable, parentOf } from "../helpers/fields.ts";
import {
  and,
  assign,
  caseOf,
  command,
  exists,
  FAILURE,
  inC,
  list,
  loopWhile,
  not,
  NOTHING,
  or,
  pipe,
  type Statement,
  test,
  toErrors,
  when,
} from "../sh/statements.ts";
import {
  concat,
  modified,
  output,
  syntax,
  type Variable,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import { dotBefore } from "../values.ts";
import { substitution } from "./substitution.ts";

const complain = (subject: Word, complaint: string): Statement =>
  list(toErrors(command("printf", `%s: ${complaint}\\n`, subject)), FAILURE);

/** Plain output passes over a taken destination without a word, as `mv -n` does, unless a step follows. */
const isSilent = ({ context, walk }: EntryScript, step: Action): boolean =>
  context.isPlain && actionsOf(walk.search).at(-1) === step;

const moveCommand = ({ context, entry }: EntryScript, to: Word): Statement =>
  command("mv", ...(context.has("mv -n") ? ["-n"] : []), entry, to);

/** Fields that are never empty, and never begin with a dash. */
const PATH_FIELDS: readonly FieldName[] = ["path", "parent", "start"];

/** Its value is never empty, and never begins with a slash. */
const isNamelike = ({ name, format }: Field): boolean =>
  ![...PATH_FIELDS, "ext", "relative", "target"].includes(name) && !/^(\/|$)/.test(format ?? "%");

/** The destination, as a path that holds a slash and that no command takes for an option. */
function destinationOf(script: EntryScript, destination: PathTemplate): Statement {
  const { home, template } = destination;
  const to = script.local("to");
  const [first, last] = [template[0], template.at(-1)];
  const path = filledPath(script, destination);
  const hasSlash = template.some((part) => typeof part === "string" && part.includes("/"));
  const isRelative =
    typeof first === "string"
      ? !first.startsWith("/")
      : first?.kind === "field" && isNamelike(first);
  const isSafe =
    home ||
    (hasSlash &&
      (typeof first === "string"
        ? !first.startsWith("-")
        : first?.kind === "field" && PATH_FIELDS.includes(first.name)));
  const endsOpen =
    typeof last === "object" && !(last.kind === "field" && ["name", "stem"].includes(last.name));
  const isDirectory = typeof last === "string" && last.endsWith("/");
  const checksStart = !isSafe && !isRelative;
  return list(
    assign(
      to.name,
      concat(isSafe || checksStart ? "" : "./", path, isDirectory ? nameOf(script) : ""),
    ),
    endsOpen && caseOf(to, [[syntax("*/")], assign(to.name, [to, nameOf(script)])]),
    // An empty one stays so, and then every command fails on it.
    checksStart &&
      caseOf(to, [[syntax("/*"), ""], NOTHING], [[WILDCARD], assign(to.name, ["./", to])]),
  );
}

/** Fails before a directory is made inside the entry itself. */
function isOutside(script: EntryScript, to: Variable): Statement {
  const { entry } = script;
  const above = script.local("above");
  const up = modified(above, "%/*");
  const isEntry = and(test(above, "-ef", entry), not(test("-L", entry)));
  return list(
    assign(above.name, to),
    loopWhile(and(not(isEntry), test(above, "!=", up)), assign(above.name, up)),
    or(not(isEntry), complain(entry, "cannot be moved into itself")),
  );
}

export function transfer(script: EntryScript, step: NodeOf<"move" | "copy">): Statement {
  const { kind, destination } = step;
  const { entry, walk } = script;
  const setting = destinationOf(script, destination);
  const to = script.local("to");
  const folder = [modified(to, "%/*"), "/"];
  const isItself =
    kind === "move" &&
    and(test(modified(to, "##*/"), "=", nameOf(script)), test(folder, "-ef", parentOf(script)));
  const placing = and(
    kind === "move" && walk.types.includes("directory") && isOutside(script, to),
    command("mkdir", "-p", folder),
    kind === "move" ? moveCommand(script, to) : command("cp", "-pPR", entry, to),
  );
  if (isSilent(script, step)) return list(setting, or(exists(to), placing));
  return list(setting, when(exists(to), or(isItself, complain(to, "already exists")), placing));
}

export function rename(script: EntryScript, step: NodeOf<"rename">): Statement {
  const { context, entry } = script;
  const { options, script: change } = substitution(context, step);
  const [name, renamed, to] = [nameVariable(script), script.local("new"), script.local("to")];
  // sed first joins the lines of a name that has several. The dot keeps its final newlines.
  const sed = inC(command("sed", ...options, concat("H;$!d;x;s/.//;", change, ";s/$/./")));
  const edited = assign(renamed.name, output(pipe(command("printf", "%s\\n", name), sed)));
  const moving = and(mayLeadWithDash(script) && dotBefore(to), moveCommand(script, to));
  const renaming = list(
    assign(to.name, [script.trimmed("%", name), modified(renamed, "%.")]),
    isSilent(script, step)
      ? or(exists(to), moving)
      : when(exists(to), complain(to, "already exists"), moving),
  );
  return list(
    edited,
    caseOf(
      modified(renamed, "%."),
      [[name], NOTHING],
      [["", syntax("*/*")], complain(entry, "the new name is empty or holds a slash")],
      [[WILDCARD], renaming],
    ),
  );
}

const mayLeadWithDash = ({ walk }: EntryScript): boolean =>
  matchingStarts(walk).some((start) => !isAnchor(start) && !start.literal?.includes("/"));
