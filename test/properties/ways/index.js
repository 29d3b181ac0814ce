// The ways to run a query: as a module, or as a shell command for a target on a system's own tools.
import { delimiter } from "node:path";
import { EXIT } from "../../../grammar/diagnostics.ts";
import { compile } from "../../../src/compile.ts";
import { GROUPS } from "../../../targets/dialects/systems.ts";
import { which } from "../../support/programs.js";
import { SHELLS } from "../../support/shells.js";
import { pathOf, SYSTEMS } from "../../support/systems.js";
import { letGuestIn } from "../user.js";
import { runCommand, runModule } from "./jobs.js";

const wanted = process.env.FINDC_SYSTEMS?.split(",") ?? ["js", ...SYSTEMS];

export const isPresent = (system) => system === "js" || pathOf(system) !== undefined;

/** Every way that FINDC_SYSTEMS allows, on systems that are here or not. */
export const WAYS = wanted.flatMap((system) => {
  if (system !== "js" && !SYSTEMS.includes(system)) {
    throw new Error(`FINDC_SYSTEMS takes js, ${SYSTEMS.join(", ")}; not ${system}`);
  }
  const isPortable = GROUPS.portable.includes(system);
  const targets = [system, isPortable && "portable", system === "gnu" && "posix"];
  return targets
    .filter((target) => target === system || (target && !process.env.FINDC_OWN_TARGETS))
    .map((target) => ({
      target,
      system,
      name: target === system ? system : `${target}@${system}`,
    }));
});

/** The same targets with `plain: true`. */
export const PLAIN_WAYS = WAYS.filter(({ system }) => system !== "js").map((way) => ({
  ...way,
  plain: true,
  name: `plain ${way.name}`,
}));

/** `{ code }`, or `{ refusal }` with the reason. */
export function compileFor(target, source, options) {
  try {
    return { code: compile(source, { ...options, target }).code };
  } catch (error) {
    if (error.exitCode !== EXIT.refused) throw error;
    return { refusal: error.diagnostics[0].message };
  }
}

const INSTALLED_SHELLS = new Map(Object.entries(SHELLS).filter(([, [program]]) => which(program)));

/** Runs compiled code. `call` is the name and arguments of a library's function. */
export function execute({ system }, code, { call = [], env, shell, ...job }) {
  if (system === "js") return runModule(code, call, { ...job, env });
  if (job.isGuest) letGuestIn(pathOf(system).split(delimiter)[0]);
  const script = call.length > 0 ? `${code}\n"$@"` : code;
  const argv = [...(INSTALLED_SHELLS.get(shell) ?? ["/bin/sh"]), "-c", script, "sh", ...call];
  return runCommand(argv, { ...job, env: { PATH: pathOf(system), ...env } });
}

/** A pipeline's status is that of its last command, unless a generated function wraps it. */
export const mayHideFailure = ({ system }, code, call = []) =>
  system !== "js" && call.length === 0 && / \|\s/.test(code);
