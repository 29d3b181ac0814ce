import { error, EXIT, FindcError } from "../../grammar/diagnostics.ts";
import { type Dialect, resolveDialect, SYSTEM_NAMES } from "../dialects/index.ts";
import { Refusal } from "./context.ts";

/** Does the work for the dialect. A refusal becomes an error that also names the targets that can do it. */
export function explainingRefusal<Result>(
  dialect: Dialect,
  work: (dialect: Dialect) => Result,
): Result {
  try {
    return work(dialect);
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    const able = SYSTEM_NAMES.filter((name) => {
      try {
        work(resolveDialect(name));
        return true;
      } catch (other) {
        if (other instanceof Refusal) return false;
        throw other;
      }
    });
    const unable = dialect.systems.filter((name) => !able.includes(name));
    const culprits =
      dialect.systems.length > 1 && unable.length > 0 && unable.length < dialect.systems.length
        ? ` (because of ${unable.join(", ")})`
        : "";
    const message = `${dialect.name}${culprits} cannot express ${refusal.construct}: ${refusal.message}`;
    const hint = `Targets that can: ${[...able, "ts", "js"].join(", ")}`;
    throw new FindcError([error("unsupported", message, refusal.span, hint)], EXIT.refused);
  }
}
