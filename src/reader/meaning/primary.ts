import { EXIT, FindcError } from "../../../grammar/diagnostics.ts";
import { constant, type Expression } from "../../../grammar/ir/index.ts";
import { accepts, SYSTEM_NAMES, type SystemName } from "../../../targets/dialects/index.ts";
import { NEWER_XY } from "../syntax/primaries.ts";
import type { Primary } from "../syntax/types.ts";
import { readAction } from "./actions.ts";
import { attempt, refuse, reject } from "./failures.ts";
import { readWhole } from "./numbers.ts";
import type { Reader } from "./reader.ts";
import { readTest, regexTypeOf } from "./tests.ts";

export function acceptsPrimary(system: SystemName, { name }: Primary): boolean {
  const [, own, other] = NEWER_XY.exec(name) ?? [];
  if (!own) return accepts(system, "find", name);
  const needsBirth = own === "B" || other === "B";
  if (needsBirth && !accepts(system, "find", "-newerB")) return false;
  return accepts(system, "find", other === "t" ? "-newerXt" : "-newerXY");
}

/** What a primary means to the reader's system. An option is only checked: it is always true. */
export function readPrimary(primary: Primary, reader: Reader): Expression {
  const { name, role, span } = primary;
  if (!acceptsPrimary(reader.system, primary)) reject(`there is no ${name}`, primary.word);
  if (role === "test") return readTest(primary, reader);
  if (role === "action") return readAction(primary, reader);
  const [word] = primary.args;
  if (/files0|help|version/.test(name)) refuse(`${name} has no other spelling`, primary);
  if (word && name === "-regextype") regexTypeOf(word);
  else if (word && readWhole(word, reader).operator !== "=") reject(`${name} takes no sign`, word);
  return constant(true, span);
}

export const isRejection = (outcome: unknown): outcome is FindcError =>
  outcome instanceof FindcError && outcome.exitCode === EXIT.badInput;

/**
 * As `readPrimary`, but a spelling that the reader's system rejects is read as the first system
 * that accepts it would: commands mix dialects, as `-perm +111 -printf` did for an older GNU find.
 */
export function readLeniently(primary: Primary, reader: Reader): Expression {
  const own = attempt(() => readPrimary(primary, reader));
  if (!(own instanceof FindcError)) return own;
  for (const system of isRejection(own) ? SYSTEM_NAMES : []) {
    const other = attempt(() => readPrimary(primary, { ...reader, system }));
    if (!(other instanceof FindcError)) return other;
    if (!isRejection(other)) throw other;
  }
  throw own;
}
