import type { NodeOf } from "../../../grammar/ir/index.ts";
import { BASIC, EXTENDED, RegexPrinter } from "../patterns/regex-printer.ts";
import { caselessTree, someNode } from "../patterns/regex-trees.ts";
import { emulate } from "../script/conditions.ts";
import type { EntryScript } from "../script/entry-script.ts";
import { parentOf } from "../script/fields.ts";
import { all, type Operand } from "../syntax/operands.ts";
import { block } from "../syntax/statements.ts";
import { concat, quote, type Word } from "../syntax/words.ts";
import { contains, needleTree } from "../tests/contents.ts";
import { typeTest } from "../tests/types.ts";
import { Refusal, type Unit } from "../unit.ts";
import { demand, escaped, refuseNul, textWord, unknownPiece } from "../values.ts";
import type { Walk } from "../walk.ts";
import type { Spelling } from "./spelling.ts";

const EDGES = { gnu: ["\\<", "\\>"], bsd: ["[[:<:]]", "[[:>:]]"] } as const;

function wordEdges(unit: Unit): readonly [Word, Word] {
  if (unit.has("sed \\<")) return EDGES.gnu;
  if (unit.has("sed [[:<:]]")) return EDGES.bsd;
  const edge = (wanted: string, side: 0 | 1): Word => [
    unit.define(wanted, wanted, (name) => [
      `${name}=${quote(EDGES.gnu[side])}`,
      `! echo a | sed ${quote(`/${EDGES.bsd[side]}/d`)} >/dev/null 2>&1 || ${name}=${quote(EDGES.bsd[side])}`,
    ]),
  ];
  return [edge("word_start", 0), edge("word_end", 1)];
}

/** To sed, an empty regex is the last one used. */
function demandText(unit: Unit, { needle }: NodeOf<"replace">): void {
  if (needle.kind !== "literal" || needle.text.some((part) => typeof part === "string")) return;
  const [first] = needle.text;
  const whole = quote(textWord(unit, needle.text));
  if (typeof first !== "object" || first.kind !== "parameter") return;
  unit.define(`filled ${whole}`, "filled", () => [
    demand(`[ -n ${whole} ]`, first.name, "must not be empty"),
  ]);
}

interface Substitution {
  /** All but the one for editing in place. */
  readonly options: readonly Word[];
  readonly regex: Word;
  readonly command: Word;
}

function substitution(unit: Unit, step: NodeOf<"replace">): Substitution {
  const { needle, replacement, span } = step;
  const tree = needleTree(unit, needle);
  if (needle.ignoreCase && someNode(tree, ({ kind }) => kind === "value")) {
    throw new Refusal(
      "`ignoring case` with a value that is not known yet",
      "POSIX sed always minds case; give the value with --set",
      span,
    );
  }
  demandText(unit, step);
  const isExtended = needle.kind === "regex" && unit.has("sed -E");
  const hasEdges = unit.dialect.hasOneOf("sed \\<", "sed [[:<:]]");
  const flavour = {
    ...(isExtended ? EXTENDED : BASIC),
    isForLines: true,
    host: "sed",
    ...(hasEdges && { wordEdges: () => wordEdges(unit) }),
  } as const;
  const printer = new RegexPrinter(unit, flavour, span);
  const regex = printer.print(needle.ignoreCase ? caselessTree(tree) : tree);
  const parts = replacement.map((part): Word => {
    if (typeof part === "string")
      return part.replace(/[\\&/]/g, "\\$&").replaceAll("\n", unit.has("sed \\n") ? "\\n" : "\\\n");
    if (part.kind !== "group") return escaped(unit, [unknownPiece(unit, part)], "replacement");
    const number = printer.groupNumbers.get(part.index);
    if (number !== undefined && number > 9)
      throw new Refusal("this replacement", "sed can refer to only nine groups", span);
    return part.index === 0 ? "&" : number === undefined ? "" : `\\${number}`;
  });
  const command = concat("s/", regex, "/", ...parts, "/g");
  refuseNul(command, "this replacement", span);
  return { options: isExtended ? ["-E"] : [], regex, command };
}

/** Writes a copy beside the file, and renames it over the file only when it is whole. */
function editByCopy(script: EntryScript, sed: string): string {
  const { unit, path } = script;
  const [name, copy, mode] = [
    script.prelude.some((earlier) => typeof earlier !== "string" && earlier.open.startsWith("edit"))
      ? `edit${script.prelude.length}`
      : "edit",
    "copy",
    "restore",
  ].map((wanted) => unit.local(wanted));
  const create = unit.has("mktemp")
    ? `${copy}=$(mktemp "$2/.findc.XXXXXX")`
    : `${copy}=$2/.findc.$$ && (set -C; umask 77; : >"$${copy}")`;
  script.prelude.push(
    block(
      `${name}() (`,
      [
        `${create} || exit`,
        `trap "rm -f \\"\\$${copy}\\"" EXIT`,
        `trap "exit 1" HUP INT TERM`,
        `cp -p "$1" "$${copy}" || exit`,
        // Writing needs the write bit, and clears the set-ID bits.
        `${mode}=u+`,
        `[ -w "$${copy}" ] || { ${mode}=u-w; chmod u+w "$${copy}"; }`,
        `[ ! -u "$${copy}" ] || ${mode}=$${mode},u+s`,
        `[ ! -g "$${copy}" ] || ${mode}=$${mode},g+s`,
        // Not every sed notices a full disk.
        `${sed} "$1" >"$${copy}" && ${sed} "$1" | cmp -s - "$${copy}" || exit`,
        `chmod "$${mode}" "$${copy}" && mv -f "$${copy}" "$1"`,
      ],
      ")",
    ),
  );
  return `${name} ${path} ${script.quote([parentOf(script)])}`;
}

/** True of a regular file with a match, wherever in it the match is. */
export function needsEditing(walk: Walk, step: NodeOf<"replace">): Operand {
  const { unit } = walk;
  if (unit.has("grep past NUL")) return contains(walk, step.needle, step.span, true);
  const shell = (script: EntryScript): string => {
    const { options, regex } = substitution(unit, step);
    const firstMatch = script.command("sed", "-n", ...options, concat("/", regex, "/{=;q;}"));
    const line = unit.local("line");
    return `{ ${line}=$(LC_ALL=C ${firstMatch} ${script.path}) || ${script.fail}; [ -n "$${line}" ]; }`;
  };
  return all([
    typeTest(walk, ["file"]),
    emulate(walk, { construct: "`replace`", span: step.span, shell, forks: true }),
  ]);
}

/** For a regular file that is known to hold a match. */
export function spellReplace({ unit }: Walk, step: NodeOf<"replace">): Spelling {
  return {
    shell: (script) => {
      const { options, command } = substitution(unit, step);
      const words = [...options, command];
      if (unit.has("sed -i"))
        return `LC_ALL=C ${script.command("sed", "-i", ...words)} ${script.path}`;
      unit.note(
        step.span,
        "sed -i here may leave a backup or a temporary file, so a copy is edited and renamed",
      );
      return editByCopy(script, `LC_ALL=C ${script.command("sed", ...words)}`);
    },
  };
}
