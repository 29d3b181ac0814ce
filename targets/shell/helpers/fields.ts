import type { Field, FieldName, PathTemplate } from "../../../grammar/ir/index.ts";
import { mayBeRoot, prefixOf } from "../find/starts.ts";
import { distinctStarts, matchingStarts, type Walk } from "../find/walk.ts";
import {
  assign,
  caseOf,
  command,
  forEach,
  inC,
  list,
  loopWhile,
  not,
  or,
  type Statement,
  test,
  when,
} from "../sh/statements.ts";
import {
  arithmetic,
  concat,
  modified,
  output,
  syntax,
  type Variable,
  WILDCARD,
  type Word,
} from "../sh/words.ts";
import { HOME, refuseNul, unknownPiece } from "../values.ts";
import { formatSeconds } from "./clock.ts";
import type { EntryScript } from "./entry-script.ts";
import { DEFAULT_TIME, type Fact, isLink, readLink, STAMP_LETTERS, TYPE_LETTERS } from "./stat.ts";

const PLAIN_FACTS: Partial<Record<FieldName, Fact>> = {
  size: "size",
  blocks: "blocks",
  permissions: "permissions",
  uid: "uid",
  gid: "gid",
  inode: "inode",
  hardlinks: "hardlinks",
};

export const plainFact = (name: FieldName): Fact | undefined => PLAIN_FACTS[name];

export function nameVariable(script: EntryScript): Variable {
  const hasRoot = matchingStarts(script.walk).some(mayBeRoot);
  return script.variable("n", (own) =>
    list(
      assign(own.name, script.trimmed("##*/")),
      hasRoot && assign(own.name, modified(own, ":-/")),
    ),
  );
}

export function nameOf(script: EntryScript): Variable {
  return matchingStarts(script.walk).some(mayBeRoot)
    ? nameVariable(script)
    : script.trimmed("##*/");
}

/** A name that has only its leading dot is all stem. */
function stemOf(script: EntryScript): Variable {
  const name = nameVariable(script);
  const isParent = matchingStarts(script.walk).some(
    (start) => start.name === undefined || start.name === "..",
  );
  const cut = script.variable("s", (own) =>
    list(
      assign(own.name, modified(name, "%.*")),
      isParent && or(test(name, "!=", ".."), assign(own.name, "..")),
    ),
  );
  return modified(cut, ":-", name);
}

/** Whether cutting a path at its last slash always leaves what `dirname` gives. */
export function hasPlainParents(walk: Walk, accepts: (start: string) => boolean): boolean {
  const isPlain = ({ literal }: { literal?: string }): boolean =>
    literal !== undefined && !/^\/[^/]*$|\/\/[^/]*$/.test(literal) && accepts(literal);
  return !walk.starts.some(mayBeRoot) && matchingStarts(walk).every(isPlain);
}

export function parentOf(script: EntryScript): Variable {
  const { walk, entry } = script;
  const cut = script.trimmed("%/*");
  if (hasPlainParents(walk, (start) => start === "." || start.includes("/"))) return cut;
  const mayRepeat = matchingStarts(walk).some(({ literal }) => literal?.includes("//"));
  return script.variable("parent", (own) =>
    list(
      caseOf(
        entry,
        [[syntax("?*/*")], assign(own.name, cut)],
        [[syntax("/*")], assign(own.name, "/")],
        [[WILDCARD], assign(own.name, ".")],
      ),
      mayRepeat &&
        or(
          test(modified(own, "%?/"), "=", own),
          assign(own.name, output(command("dirname", entry))),
        ),
    ),
  );
}

export function startOfEntry(script: EntryScript): Word {
  const starts = distinctStarts(script.walk);
  if (starts.length === 1 && starts[0]) return starts[0].word;
  return script.variable("from", ({ name }) => {
    const arms = starts.map(
      (start) => [[concat(prefixOf(start), "/", WILDCARD)], assign(name, start.word)] as const,
    );
    return caseOf([script.entry, "/"], ...arms);
  });
}

function relativeOf(script: EntryScript): Variable {
  const start = startOfEntry(script);
  const { starts } = script.walk;
  const isBelow = matchingStarts(script.walk).length === 0 && !starts.some(mayBeRoot);
  if (isBelow) return script.trimmed("#", concat(start, "/"));
  return script.variable("relative", (own) =>
    list(assign(own.name, script.trimmed("#", start)), assign(own.name, modified(own, "#/"))),
  );
}

function depthOf(script: EntryScript): Variable {
  const relative = relativeOf(script);
  const rest = script.local("rest");
  const withSlash = concat(relative, "/");
  return script.variable("depth", (own) =>
    list(
      assign(own.name, "0"),
      assign(rest.name, relative.operator ? withSlash : modified(relative, ":+", withSlash)),
      loopWhile(
        test("-n", rest),
        assign(own.name, arithmetic`${own} + 1`),
        assign(rest.name, modified(rest, "#*/")),
      ),
    ),
  );
}

function typeOf(script: EntryScript): Word {
  const { types } = script.walk;
  const [last, ...others] = types.toSorted((a, b) => Number(a === "link") - Number(b === "link"));
  if (!last || others.length === 0) return last ? TYPE_LETTERS[last][0] : "";
  return script.variable("type", ({ name }) =>
    others.reduce<Statement>(
      (otherwise, type) => {
        const [letter, flag] = TYPE_LETTERS[type];
        const isType = type === "link" ? isLink(script) : test(`-${flag}`, script.entry);
        return when(isType, assign(name, letter), otherwise);
      },
      assign(name, TYPE_LETTERS[last][0]),
    ),
  );
}

function targetOf(script: EntryScript): Word {
  const { types } = script.walk;
  if (!types.includes("link")) return "";
  const link = types.length > 1 && isLink(script);
  return script.variable("target", (own) =>
    list(link && assign(own.name, ""), or(link && not(link), readLink(script, own), script.fail)),
  );
}

function accountOf(script: EntryScript, field: Field, fact: Fact, idFact: Fact): Variable {
  const get = (wanted: Fact): Variable =>
    script.metadata.get(wanted, `\`{${field.name}}\``, field.span);
  const [name, id] = [get(fact), get(idFact)];
  return script.variable(field.name, (own) =>
    caseOf(
      name,
      [["UNKNOWN", ["(", id, ")"]], assign(own.name, id)],
      [[WILDCARD], assign(own.name, name)],
    ),
  );
}

const SIZE_UNITS = ["KiB", "MiB", "GiB", "TiB", "PiB"];

/** In awk, `HUMAN_SIZE` is the number of bytes that `n` held before `SCALING`. */
export const SCALING = "for (i = 0; n >= 1024; i++) n /= 1024";
export const HUMAN_SIZE =
  'i ? int(n) "." int(n * 10) % 10 " " substr("KMGTPE", i, 1) "iB" : n + 0 " B"';

function humanSize(script: EntryScript, size: Variable): Variable {
  const [tenths, name] = [script.local("tenths"), script.local("unit")];
  return script.variable("human", (own) => {
    const scale = list(
      or(test(tenths, "-ge", "10240"), command("break")),
      assign(tenths.name, arithmetic`${tenths} / 1024`),
      assign(own.name, [arithmetic`${tenths} / 10`, ".", arithmetic`${tenths} % 10`, " ", name]),
    );
    return list(
      assign(own.name, [size, " B"]),
      assign(tenths.name, arithmetic`${size} * 10`),
      forEach(name.name, scale, SIZE_UNITS),
    );
  });
}

/** The directives that can be cut out of `2024-01-31 14:00:30`, and how. */
const SLICES: Readonly<Record<string, readonly [first: string, second?: string]>> = {
  F: ["% *"],
  T: ["#* "],
  Y: ["%%-*"],
  S: ["##*:"],
  m: ["#*-", "%%-*"],
  d: ["##*-", "% *"],
  H: ["#* ", "%%:*"],
  M: ["#*:", "%:*"],
  R: ["#* ", "%:*"],
};

function timeOf(script: EntryScript, field: Field, letter: "m" | "a" | "c"): Word {
  const { format = DEFAULT_TIME, span } = field;
  const fact = (kind: "time" | "local" | "exact"): Variable =>
    script.metadata.get(`${letter}${kind}`, `\`{${field.name}}\``, span);
  const slice = (
    name: string,
    whole: Variable,
    [first, second]: readonly [string, string?],
  ): Word => {
    const part = modified(whole, first);
    if (!second) return part;
    return modified(
      script.variable(`${letter}_${name}`, (own) => assign(own.name, part)),
      second,
    );
  };
  const pieces = format
    .replace(/%Y-%m-%d(?! %H:%M:%S)|%./gs, (piece) => (piece.length > 2 ? "%F" : piece))
    .split(/(%Y-%m-%d %H:%M:%S|%.)/s)
    .map((piece): Word => {
      if (!piece.startsWith("%") || piece === "%%") return piece.replace("%%", "%");
      if (piece === DEFAULT_TIME || piece === "%s")
        return [fact(piece === "%s" ? "time" : "local")];
      if (piece === "%N") return slice("nanos", fact("exact"), ["#*.", "% *"]);
      if (piece === "%n" || piece === "%t") return piece === "%n" ? "\n" : "\t";
      const directive = piece.slice(1);
      const cuts = SLICES[directive];
      if (cuts) return slice(directive, fact("local"), cuts);
      if (script.isLoop) script.context.warnOfCost(`${piece} in a time`, span);
      const date = formatSeconds(script.context, fact("time"), `+${piece}`, span, inC);
      return script.variable(`${letter}_${directive}`, ({ name }) =>
        or(assign(name, output(date)), script.fail),
      );
    });
  return concat(...pieces);
}

/** A field's value inside a script, before any padding. */
export function fieldWord(script: EntryScript, field: Field): Word {
  const { name, span } = field;
  const fact = (wanted: Fact): Variable => script.metadata.get(wanted, `\`{${name}}\``, span);
  switch (name) {
    case "path":
      return script.entry;
    case "name":
      return nameOf(script);
    case "stem":
      return stemOf(script);
    case "ext": {
      const rest = modified(nameVariable(script), "#", stemOf(script));
      return modified(
        script.variable("ext", (own) => assign(own.name, rest)),
        "#.",
      );
    }
    case "parent":
      return parentOf(script);
    case "start":
      return startOfEntry(script);
    case "relative":
      return relativeOf(script);
    case "depth":
      return depthOf(script);
    case "type":
      return typeOf(script);
    case "target":
      return targetOf(script);
    case "size":
      return field.human ? humanSize(script, fact(name)) : fact(name);
    case "mode":
      // The 1 keeps the shell from reading the digits as octal.
      return arithmetic`1${fact("bits")} % 10000`;
    case "owner":
      return accountOf(script, field, "user_name", "uid");
    case "group":
      return accountOf(script, field, "group_name", "gid");
    case "modified":
    case "accessed":
    case "changed":
      return timeOf(script, field, STAMP_LETTERS[name]);
    default:
      return fact(name);
  }
}

export function paddedFieldWord(script: EntryScript, field: Field): Word {
  const word = fieldWord(script, field);
  if (field.width === undefined) return word;
  const padded = script.variable(
    `${field.name}${String(field.width).replace("-", "_")}`,
    ({ name }) => assign(name, output(command("printf", `%${field.width}s.`, word))),
  );
  return modified(padded, "%.");
}

/** The path that a template gives for the script's entry. */
export function filledPath(script: EntryScript, { home, template, span }: PathTemplate): Word {
  const parts = template.map((part) => {
    if (typeof part === "string") return part;
    return part.kind === "field"
      ? paddedFieldWord(script, part)
      : unknownPiece(script.context, part);
  });
  const word = concat(home ? HOME : [], ...parts);
  refuseNul(word, "this path", span);
  return word;
}
