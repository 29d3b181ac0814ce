import { warning } from "../../../grammar/diagnostics.ts";
import { and, constant, not, or } from "../../../grammar/ir/index.ts";
import type { Expression, FileType, GlobSubject, Span } from "../../../grammar/ir/index.ts";
import { has } from "../../../targets/dialects/index.ts";
import { NEWER_XY } from "../syntax/primaries.ts";
import type { Primary, Word } from "../syntax/types.ts";
import { leadingText, withoutPrefix } from "../syntax/words.ts";
import { refuse, refuseUnknown, reject } from "./failures.ts";
import { readGlob } from "./globs.ts";
import { readMode } from "./modes.ts";
import { readId, readMeasure, readSize } from "./numbers.ts";
import { TYPE_LETTERS } from "./printf.ts";
import { followOf, hasLeadingOption, pathOf, settingAt, textOf, type Reader } from "./reader.ts";
import * as regexes from "./regexes.ts";
import { readAfterDate, readAge, readNewer, stampOf } from "./times.ts";

export function readTest(primary: Primary, reader: Reader): Expression {
  const { name, span } = primary;
  const [word] = primary.args;
  if (word) return readTestOf(word, primary, reader);
  switch (name) {
    case "-true":
    case "-false":
      return constant(name === "-true", span);
    case "-empty":
      return { kind: "empty", span };
    case "-nouser":
    case "-nogroup":
      return { kind: "ownedBy", role: roleOf(name), principal: { kind: "unlisted" }, span };
    case "-readable":
      return { kind: "access", permission: "readable", span };
    case "-writable":
      return { kind: "access", permission: "writable", span };
    case "-executable":
      return { kind: "access", permission: "executable", span };
    default:
      return refuse(`${name} has no other spelling`, primary);
  }
}

const roleOf = (name: string): "owner" | "group" => (name.includes("g") ? "group" : "owner");

function readTestOf(word: Word, primary: Primary, reader: Reader): Expression {
  const { name, span } = primary;
  const [, own, other] = NEWER_XY.exec(name) ?? [];
  if (own && other) return readNewer(own, other, word, reader);
  if (/^-[acmB]?newer$/.test(name)) return readNewer(name.charAt(1), "m", word, reader);
  if (/^-[ac]?since$/.test(name)) return readAfterDate(stampOf(name[1]), word, reader);
  if (/^-[acmB](?:time|min)$/.test(name)) return readAge(word, primary, reader);
  switch (name.replace(/^-i(?!num)/, "-")) {
    case "-name":
      return readPattern("name", word, primary, reader);
    case "-path":
    case "-wholename":
      return readPattern("wholepath", word, primary, reader);
    case "-lname":
      return readPattern("target", word, primary, reader);
    case "-regex":
      return readRegexTest(word, primary, reader);
    case "-type":
      return { kind: "type", types: readTypes(word, reader), span };
    case "-xtype":
      return readOtherType(readTypes(word, reader), span, reader);
    case "-size":
      return readSize(word, primary, reader);
    case "-links":
      return readMeasure("hardlinks", word, primary, reader);
    case "-inum":
      return readMeasure("inode", word, primary, reader);
    case "-depth":
    case "-d":
      if (!has(reader.system, "-depth N")) reject(`${name} takes no number`, primary);
      return readMeasure("depth", word, primary, reader);
    case "-perm":
      return readPermissions(word, span, reader);
    case "-samefile":
      return { kind: "sameAs", file: pathOf(word, reader), span };
    case "-uid":
    case "-gid":
      if (!has(reader.system, "-uid takes names") || !/^[a-z_]/i.test(leadingText(word)))
        return readId(roleOf(name), word, reader);
      return readOwner(word, primary, reader);
    case "-user":
    case "-group":
      return readOwner(word, primary, reader);
    default:
      return refuse(`${name} has no other spelling`, primary);
  }
}

function readOwner(word: Word, { name, span }: Primary, reader: Reader): Expression {
  const role = roleOf(name);
  if (word.value === "") reject(`${name} needs a name`, word);
  if (/^\d+$/.test(word.value ?? "")) return readId(role, word, reader);
  const principal = { kind: "name", name: textOf(word, "owner", reader) } as const;
  return { kind: "ownedBy", role, principal, span };
}

function readPattern(
  subject: GlobSubject,
  word: Word,
  { name, span }: Primary,
  reader: Reader,
): Expression {
  if (word.globs) {
    const message = `${word.source} is taken as a pattern, though unquoted the shell expands it first`;
    reader.warn(warning("unquoted-pattern", message, word.span));
  }
  const text = textOf(word, "pattern", reader);
  const glob = readGlob(text, reader.system);
  const ignoreCase = name.startsWith("-i");
  if (glob && subject === "name" && word.value === "/")
    return { kind: "glob", subject: "wholepath", globs: [glob], ignoreCase, span };
  const hasSlash = glob?.some((part) => part.kind === "text" && part.text.includes("/"));
  if (!glob || (subject === "name" && hasSlash)) {
    reader.warn(warning("never-matches", `${name} ${word.source} can never match`, span));
    return constant(false, span);
  }
  return { kind: "glob", subject, globs: [glob], ignoreCase, span };
}

export function flavourAt(primary: Primary, reader: Reader): regexes.RegexFlavour {
  const { system, find } = reader;
  const [type] = settingAt("-regextype", primary, reader)?.args ?? [];
  if (type) return regexTypeOf(type);
  const rejectsEmptyAlternative = !has(system, "empty alternatives");
  if (reader.honours("-E") && hasLeadingOption(find, "-E"))
    return { ...regexes.EXTENDED, rejectsEmptyAlternative };
  if (has(system, "regexes are Emacs's")) return regexes.EMACS;
  return has(system, "regexes have GNU escapes") ? regexes.GNU_BASIC : regexes.BASIC;
}

export function regexTypeOf(word: Word): regexes.RegexFlavour {
  if (word.value === undefined) refuseUnknown("names the kind of regex", word);
  return (
    regexes.REGEX_TYPES.get(word.value) ?? reject(`there is no -regextype ${word.value}`, word)
  );
}

function readRegexTest(word: Word, primary: Primary, reader: Reader): Expression {
  if (word.value === undefined) refuseUnknown("each find reads a regex in its own way", word);
  const flavour = flavourAt(primary, reader);
  if (flavour === regexes.EMACS && /(?:^|[^\\])\./.test(word.value)) {
    const message = "GNU find's . stops at a newline in a name, and now matches one";
    reader.warn(warning("newline-in-name", message, word.span));
  }
  const tree = regexes.anchored(regexes.readRegex(word.value, flavour, word));
  const regex = { kind: "regex", tree, ignoreCase: primary.name === "-iregex" } as const;
  return { kind: "matches", subject: "wholepath", regex, span: primary.span };
}

function readTypes(word: Word, { system }: Reader): FileType[] {
  if (word.value === undefined) refuseUnknown("a type cannot be a parameter", word);
  const letters = word.value.split(",");
  if (letters.length > 1 && !has(system, "-type list"))
    reject("-type takes one letter, no list", word);
  if (letters.includes("w")) refuse("whiteouts have no other spelling", word);
  const types = letters.map(
    (letter) => TYPE_LETTERS.get(letter) ?? reject(`there is no file type ${letter}`, word),
  );
  return [...new Set(types)];
}

/** `-xtype`: the type that `-type` does not look at. */
function readOtherType(types: readonly FileType[], span: Span, reader: Reader): Expression {
  const others = types.filter((type) => type !== "link");
  const either = (link: Expression, other: Expression): Expression =>
    or(
      others.length > 0 ? other : constant(false),
      others.length < types.length ? link : constant(false),
    );
  if (followOf(reader.find) !== "links")
    return either({ kind: "broken", span }, { kind: "leadsTo", types: others, span });
  const words = [["test"], ["-L"], [{ kind: "field", name: "path", span } as const]];
  const isLink: Expression = { kind: "succeeds", command: { kind: "words", words }, span };
  return either(isLink, and({ kind: "type", types: others, span }, not(isLink)));
}

function readPermissions(word: Word, span: Span, reader: Reader): Expression {
  const { system } = reader;
  const sign = /^[-+/]?/.exec(leadingText(word))?.[0] ?? "";
  const anyBit = sign === "/" ? "-perm /" : sign === "+" ? "-perm +" : undefined;
  if (anyBit && !has(system, anyBit))
    reject(`-perm ${sign} does not mean "any of these bits"`, word);
  const match = anyBit ? "any" : sign ? "all" : "exact";
  const mode = withoutPrefix(word, sign.length);
  if (mode.value === undefined) {
    const [bits, ...others] = textOf(mode, "mode", reader);
    if (typeof bits !== "object" || others.length > 0) refuseUnknown("is part of a mode", word);
    return { kind: "mode", match, bits, span };
  }
  const test = (forDirectory: boolean): Expression => {
    const bits = readMode(mode.value ?? "", forDirectory) ?? reject("this is not a mode", word);
    if (bits === 0 && sign)
      return constant(
        !anyBit || (sign === "/" && has(system, "-perm /000 matches everything")),
        span,
      );
    return { kind: "mode", match, bits, span };
  };
  if (!mode.value.includes("X") || !has(system, "-perm reads X for directories"))
    return test(false);
  const isDirectory: Expression = { kind: "type", types: ["directory"], span };
  return or(and(isDirectory, test(true)), and(not(isDirectory), test(false)));
}
