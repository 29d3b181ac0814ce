import type { Field, FieldName } from "../../../grammar/ir/index.ts";
import { formatSeconds } from "../clock.ts";
import { mayBeRoot, prefixOf } from "../starts.ts";
import { block } from "../syntax/statements.ts";
import { concat, type Expansion, inner, type Word } from "../syntax/words.ts";
import { STAMP_LETTERS } from "../tests/times.ts";
import { isLink, TYPE_LETTERS } from "../tests/types.ts";
import { distinctStarts, matchingStarts, type Walk } from "../walk.ts";
import type { EntryScript } from "./entry-script.ts";
import { type Fact, readLink } from "./facts.ts";

export const DEFAULT_TIME = "%Y-%m-%d %H:%M:%S";

/** Fields that are read from the file, not from its path. */
export const readsMetadata = ({ name }: Field): boolean =>
  !["path", "name", "stem", "ext", "parent", "relative", "start", "depth"].includes(name);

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

const trimmed = ({ code }: Expansion, operation: string): Expansion =>
  inner(`\${${code.slice(1)}${operation}}`);

function nameVariable(script: EntryScript): Expansion {
  const hasRoot = matchingStarts(script.walk).some(mayBeRoot);
  return script.variable("name", (name) => [
    `${name}=${script.trimmed("##*/").code}`,
    ...(hasRoot ? [`${name}=\${${name}:-/}`] : []),
  ]);
}

export function nameOf(script: EntryScript): Expansion {
  return matchingStarts(script.walk).some(mayBeRoot)
    ? nameVariable(script)
    : script.trimmed("##*/");
}

function stemOf(script: EntryScript): Expansion {
  const name = nameVariable(script);
  const isParent = matchingStarts(script.walk).some(
    (start) => start.name === undefined || start.name === "..",
  );
  return script.variable("stem", (stem) => [
    `case ${name.code} in ${isParent ? `(..) ${stem}=.. ;; ` : ""}(?*.*) ${stem}=${trimmed(name, "%.*").code} ;; (*) ${stem}=${name.code} ;; esac`,
  ]);
}

/** Whether cutting a path at its last slash always leaves what `dirname` gives. */
export function hasPlainParents(walk: Walk, accepts: (start: string) => boolean): boolean {
  const isPlain = ({ literal }: { literal?: string }): boolean =>
    literal !== undefined && !/^\/[^/]*$|\/\/[^/]*$/.test(literal) && accepts(literal);
  return !walk.starts.some(mayBeRoot) && matchingStarts(walk).every(isPlain);
}

export function parentOf(script: EntryScript): Expansion {
  const cut = script.trimmed("%/*");
  if (hasPlainParents(script.walk, (start) => start === "." || start.includes("/"))) return cut;
  const mayRepeat = matchingStarts(script.walk).some(({ literal }) => literal?.includes("//"));
  return script.variable("parent", (parent) => [
    `case ${script.entry.code} in (?*/*) ${parent}=${cut.code} ;; (/*) ${parent}=/ ;; (*) ${parent}=. ;; esac`,
    ...(mayRepeat
      ? [`[ "\${${parent}%?/}" = "$${parent}" ] || ${parent}=$(dirname ${script.path})`]
      : []),
  ]);
}

export function startOfEntry(script: EntryScript): Word {
  const starts = distinctStarts(script.walk);
  if (starts.length === 1 && starts[0]) return starts[0].word;
  const variable = script.variable("from", (name) => {
    const arms = starts.map(
      (start) =>
        `(${script.quote(concat(prefixOf(start), "/"))}*) ${script.assign(name, start.word)} ;;`,
    );
    return [`case ${script.entry.code}/ in ${arms.join(" ")} esac`];
  });
  return [variable];
}

function relativeOf(script: EntryScript): Expansion {
  const start = script.quote(startOfEntry(script));
  return script.variable("relative", (name) => [
    `${name}=${script.trimmed(`#${start}`).code}`,
    `${name}=\${${name}#/}`,
  ]);
}

function depthOf(script: EntryScript): Expansion {
  const relative = relativeOf(script);
  const rest = script.unit.local("rest");
  return script.variable("depth", (depth) => [
    `${depth}=0`,
    `${rest}=${trimmed(relative, `:+${relative.code}/`).code}`,
    block(
      `while [ -n "$${rest}" ]; do`,
      [`${depth}=$((${depth} + 1))`, `${rest}=\${${rest}#*/}`],
      "done",
    ),
  ]);
}

function typeOf(script: EntryScript): Word {
  const { types } = script.walk;
  const [last, ...others] = types.toSorted((a, b) => Number(a === "link") - Number(b === "link"));
  if (!last || others.length === 0) return last ? TYPE_LETTERS[last][0] : "";
  const variable = script.variable("type", (name) => {
    const arms = others.toReversed().map((type) => {
      const [letter, flag] = TYPE_LETTERS[type];
      return `if ${type === "link" ? isLink(script) : `[ -${flag} ${script.path} ]`}; then ${name}=${letter}; `;
    });
    return [`${arms.join("el")}else ${name}=${TYPE_LETTERS[last][0]}; fi`];
  });
  return [variable];
}

function targetOf(script: EntryScript): Word {
  if (!script.walk.types.includes("link")) return "";

  const link = isLink(script);
  const variable = script.variable("target", (name) => [
    `${name}=`,
    `! ${link} || { ${readLink(script, name)}; } || ${script.fail}`,
  ]);
  return [variable];
}

function accountOf(script: EntryScript, field: Field, fact: Fact, idFact: Fact): Expansion {
  const [name, id] = [fact, idFact].map(
    (wanted) => script.facts.get(wanted, `\`{${field.name}}\``, field.span).code,
  );
  return script.variable(field.name, (own) => [
    `case ${name} in (UNKNOWN | "(${id})") ${own}=${id} ;; (*) ${own}=${name} ;; esac`,
  ]);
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
  const fact = (kind: "time" | "local" | "exact"): Expansion =>
    script.facts.get(`${letter}${kind}`, `\`{${field.name}}\``, span);
  const slice = (
    name: string,
    whole: Expansion,
    [first, second]: readonly [string, string?],
  ): Word => {
    const part = trimmed(whole, first);
    return [
      second
        ? trimmed(
            script.variable(`${letter}_${name}`, (own) => [`${own}=${part.code}`]),
            second,
          )
        : part,
    ];
  };
  const pieces = format.split(/(%Y-%m-%d %H:%M:%S|%.)/s).map((piece): Word => {
    if (!piece.startsWith("%") || piece === "%%") return piece.replace("%%", "%");
    if (piece === DEFAULT_TIME || piece === "%s") return [fact(piece === "%s" ? "time" : "local")];
    if (piece === "%N") return slice("nanos", fact("exact"), ["#*.", "% *"]);
    if (piece === "%n" || piece === "%t") return piece === "%n" ? "\n" : "\t";
    const directive = piece.slice(1);
    const cuts = SLICES[directive];
    if (cuts) return slice(directive, fact("local"), cuts);
    if (script.isLoop) script.unit.warnOfCost(`${piece} in a time`, span);
    const date = formatSeconds(script.unit, fact("time").code, `+${piece}`, span, "LC_ALL=C ");
    return [
      script.variable(`${letter}_${directive}`, (own) => [`${own}=$(${date}) || ${script.fail}`]),
    ];
  });
  return concat(...pieces);
}

/** A field's value inside a script, before any padding. */
export function fieldWord(script: EntryScript, field: Field): Word {
  const { name, span } = field;
  const fact = (wanted: Fact): Expansion => script.facts.get(wanted, `\`{${name}}\``, span);
  switch (name) {
    case "path":
      return [script.entry];
    case "name":
      return [nameOf(script)];
    case "stem":
      return [stemOf(script)];
    case "ext": {
      const rest = trimmed(nameVariable(script), `#"${stemOf(script).code}"`);
      return [
        trimmed(
          script.variable("ext", (ext) => [`${ext}=${rest.code}`]),
          "#.",
        ),
      ];
    }
    case "parent":
      return [parentOf(script)];
    case "start":
      return startOfEntry(script);
    case "relative":
      return [relativeOf(script)];
    case "depth":
      return [depthOf(script)];
    case "type":
      return typeOf(script);
    case "target":
      return targetOf(script);
    case "mode":
      // The 1 keeps the shell from reading the digits as octal.
      return [inner(`$((1${fact("bits").code} % 10000))`)];
    case "owner":
      return [accountOf(script, field, "user_name", "uid")];
    case "group":
      return [accountOf(script, field, "group_name", "gid")];
    case "modified":
    case "accessed":
    case "changed":
      return timeOf(script, field, STAMP_LETTERS[name]);
    default:
      return [fact(name)];
  }
}

export function paddedFieldWord(script: EntryScript, field: Field): Word {
  const word = fieldWord(script, field);
  if (field.width === undefined) return word;
  const padded = script.variable(
    `${field.name}${String(field.width).replace("-", "_")}`,
    (name) => [`${name}=$(printf %${field.width}s. ${script.quote(word)})`],
  );
  return [trimmed(padded, "%.")];
}
