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
import { itemsOf } from "../patterns/regex-trees.ts";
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

/** For a regex that is only text: what must match which pattern, and the new path if it does. */
function byExpansion(
  script: EntryScript,
  { regex, replacement }: NodeOf<"rename">,
): readonly [subject: Word, pattern: Word, path: Word] | undefined {
  const items = itemsOf(regex.tree);
  const [atStart, atEnd] = [items[0]?.kind === "start", items.at(-1)?.kind === "end"];
  const middle = items.slice(Number(atStart), items.length - Number(atEnd));
  if (regex.ignoreCase || !middle.every((item) => item.kind === "text")) return undefined;
  if (!replacement.every((part) => typeof part === "string")) return undefined;
  const [old, text] = [middle.map((item) => item.text).join(""), replacement.join("")];
  if (old === "" || old === text || /[/\0]/.test(old + text)) return undefined;
  const [before, after] = [atStart ? [] : WILDCARD, atEnd ? [] : WILDCARD];
  const pattern = concat(before, old, after);
  if (atEnd && !atStart) return [script.entry, pattern, [script.trimmed("%", old), text]];
  const name = nameVariable(script);
  const path = concat(
    script.trimmed("%", name),
    atStart ? "" : modified(name, "%%", [old, WILDCARD]),
    text,
    atEnd ? "" : modified(name, "#", concat(before, old)),
  );
  return [name, pattern, path];
}

export function rename(script: EntryScript, step: NodeOf<"rename">): Statement {
  const { context, entry } = script;
  const to = script.local("to");
  const moving = and(mayLeadWithDash(script) && dotBefore(to), moveCommand(script, to));
  const renaming = (path: Word): Statement =>
    list(
      assign(to.name, path),
      isSilent(script, step)
        ? or(exists(to), moving)
        : when(exists(to), complain(to, "already exists"), moving),
    );
  const simple = byExpansion(script, step);
  if (simple) return caseOf(simple[0], [[simple[1]], renaming(simple[2])]);

  const { options, script: change } = substitution(context, step);
  const [name, renamed] = [nameVariable(script), script.local("new")];
  // sed first joins the lines of a name that has several. The dot keeps its final newlines.
  const sed = inC(command("sed", ...options, concat("H;$!d;x;s/.//;", change, ";s/$/./")));
  return list(
    assign(renamed.name, output(pipe(command("printf", "%s\\n", name), sed))),
    caseOf(
      modified(renamed, "%."),
      [[name], NOTHING],
      [["", syntax("*/*")], complain(entry, "the new name is empty or holds a slash")],
      [[WILDCARD], renaming([script.trimmed("%", name), modified(renamed, "%.")])],
    ),
  );
}

const mayLeadWithDash = ({ walk }: EntryScript): boolean =>
  matchingStarts(walk).some((start) => !isAnchor(start) && !start.literal?.includes("/"));
