import {
  type Field,
  joinLiterals,
  type NodeOf,
  type PathValue,
  type Template,
} from "../../../grammar/ir/index.ts";
import { EntryScript } from "../script/entry-script.ts";
import { FACTS, followOption, following, hasStat, statOptions, withStat } from "../script/facts.ts";
import { DEFAULT_TIME, fieldWord, plainFact } from "../script/fields.ts";
import { action, type Operand, survivesExec } from "../syntax/operands.ts";
import type { Word } from "../syntax/words.ts";
import { grepAll, grepFor, grepKnowsText } from "../tests/contents.ts";
import { STAMP_LETTERS } from "../tests/times.ts";
import { TYPE_LETTERS } from "../tests/types.ts";
import { pathWord, unknownPiece } from "../values.ts";
import type { Walk } from "../walk.ts";
import { findFormat, formatText } from "./find-format.ts";
import type { Spelling } from "./spelling.ts";

const isField = (part: Template[number]): part is Field =>
  typeof part !== "string" && part.kind === "field";

export const printsPath = ({ template }: NodeOf<"print">): boolean =>
  template.length === 1 &&
  template.every((part) => isField(part) && part.name === "path" && part.width === undefined);

const appendTo = (script: EntryScript, to: PathValue | undefined): string =>
  to ? ` >>${script.quote(pathWord(script.unit, to))}` : "";

/** A batch command, with its output added to a file if one is named. */
function redirected(
  walk: Walk,
  command: readonly Word[] | undefined,
  to: PathValue | undefined,
): readonly Word[] | undefined {
  if (!command || !to) return command;
  const script = new EntryScript(walk, true);
  return script.shellCommand([`${script.command(...command)} "$@"${appendTo(script, to)}`]);
}

/** printf's format, with `%s` for each value. It is never taken for an option, nor filled in by find. */
function printfFormat(parts: Template): string {
  const pieces = parts.map((part) =>
    typeof part === "string" ? formatText(part) : `%${(isField(part) && part.width) || ""}s`,
  );
  return pieces.join("").replace(/^-/, "\\055").replaceAll("{}", "\\173}");
}

function printfBatch(parts: Template): Word[] | undefined {
  const values = parts.filter((part) => typeof part !== "string");
  if (values.length === 0) return ["printf", `%.0s${printfFormat(parts)}`];
  return values.length === 1 && values.every((part) => isField(part) && part.name === "path")
    ? ["printf", printfFormat(parts)]
    : undefined;
}

function statDirective(
  { types }: Walk,
  { name, format = DEFAULT_TIME, width }: Field,
  flavour: 0 | 1,
): string | undefined {
  if (name === "modified" || name === "accessed" || name === "changed") {
    const kind = format === "%s" ? "time" : format === DEFAULT_TIME && "local";
    return kind ? FACTS[`${STAMP_LETTERS[name]}${kind}`][flavour] : undefined;
  }
  if (name === "type" && width === undefined)
    return types.length === 1 && types[0] ? TYPE_LETTERS[types[0]][0] : undefined;
  const fact = plainFact(name);
  const directive = fact
    ? FACTS[fact][flavour]
    : name === "path"
      ? ["%n", "%N"][flavour]
      : name === "mode" && flavour === 0
        ? "%a"
        : undefined;
  return directive?.replace("%", `%${width ?? ""}`);
}

/** One stat for many entries, when its own format can say the whole line. */
function statBatch(walk: Walk, template: Template): Word[] | undefined {
  const { unit } = walk;
  if (!hasStat(unit) || following(walk) === "sometimes") return undefined;
  const last = template.at(-1);
  const endsInPath = last !== undefined && isField(last) && last.name === "path";
  const commandFor = (flavour: 0 | 1): string[] | undefined => {
    const pieces = template.map((part) => {
      if (typeof part === "string")
        return /[\n\0\\]/.test(part) ? undefined : part.replaceAll("%", "%%");
      return isField(part) ? statDirective(walk, part, flavour) : undefined;
    });
    // BSD's stat adds no newline to a path that ends in one.
    const ending = flavour === 1 && endsInPath ? "%n" : "";
    const words = [
      "stat",
      ...(following(walk) === "always" ? ["-L"] : []),
      ...statOptions(flavour, pieces.join("") + ending),
    ];
    return pieces.includes(undefined) || !words.every(survivesExec) ? undefined : words;
  };
  const commands = [commandFor(0), commandFor(1)];
  if (unit.has("stat -c") || unit.has("stat -f")) return commands[unit.has("stat -c") ? 0 : 1];
  if (commands.includes(undefined)) return undefined;
  const script = new EntryScript(walk, true);
  return script.shellCommand([
    withStat(unit, (flavour) => `${script.command(...(commands[flavour] ?? []))} "$@"`),
  ]);
}

function nativePrint(walk: Walk, print: NodeOf<"print">, parts: Template): Operand | undefined {
  const { unit } = walk;
  const { terminator, to } = print;
  const plain =
    printsPath(print) &&
    { "\n": "print", "\0": unit.has("-print0") && "print0", "": false }[terminator];
  if (plain && !to) return action(`-${plain}`);
  if (!unit.has("-printf")) return undefined;
  const file = to ? [pathWord(unit, to)] : [];
  if (plain) return action(`-f${plain}`, ...file);
  const format = findFormat(walk, parts);
  return format ? action(to ? "-fprintf" : "-printf", ...file, format) : undefined;
}

export function spellPrint(walk: Walk, print: NodeOf<"print">): Spelling {
  const { template, terminator, to } = print;
  const parts = joinLiterals([...template, terminator]);
  return {
    native: () => nativePrint(walk, print, parts),
    batch: () =>
      redirected(
        walk,
        printfBatch(parts) ?? (terminator === "\n" ? statBatch(walk, template) : undefined),
        to,
      ),
    shell: (script) => {
      const values = parts.flatMap((part): Word[] => {
        if (typeof part === "string") return [];
        return [isField(part) ? fieldWord(script, part) : [unknownPiece(walk.unit, part)]];
      });
      return script.command("printf", printfFormat(parts), ...values) + appendTo(script, to);
    },
  };
}

export function spellList(walk: Walk, { to }: NodeOf<"list">): Spelling {
  const { unit } = walk;
  return {
    native: () =>
      to
        ? unit.has("-printf")
          ? action("-fls", pathWord(unit, to))
          : undefined
        : unit.has("-ls")
          ? action("-ls")
          : undefined,
    // Given several paths, ls would sort them.
    shell: (script) => `ls -dils ${followOption(script)}${script.path}${appendTo(script, to)}`,
  };
}

/** For a regular file; where grep cannot pass over binary files, for one that is known to be text. */
export function spellPrintLines(walk: Walk, { needle, to, span }: NodeOf<"printLines">): Spelling {
  const { unit } = walk;
  const grep = grepFor(unit, needle, span);
  const readsAnyBytes = unit.has("grep reads any bytes");
  if (!readsAnyBytes)
    unit.require("grep -a", "`print lines`", "grep would leave out text that is not UTF-8", span);
  // With a second file, any grep prints the name.
  const command = grepKnowsText(unit)
    ? grep("HIn")
    : [...grep(readsAnyBytes ? "n" : "an"), "/dev/null"];
  return {
    batch: () => (to ? undefined : grepAll(walk, command)),
    shell: (script) =>
      `{ LC_ALL=C ${script.command(...command)} ${script.path}${appendTo(script, to)} || [ $? -eq 1 ]; }`,
  };
}
