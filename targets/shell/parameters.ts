import type { ParameterDeclaration, Query } from "../../grammar/ir/index.ts";
import { parametersOf } from "../../grammar/parameters.ts";
import { assignment, outer, quote } from "./syntax/words.ts";
import { Refusal, type Unit } from "./unit.ts";
import { demand } from "./values.ts";

/** Variables that some shell keeps for itself, or changes behind a script's back. */
const KEPT = new Set(
  `_ aliases argv builtins cdpath commands dirstack fignore fpath funcstack functions histchars history jobdirs jobstates jobtexts keymaps
  mailpath manpath module_path modules nameddirs options parameters pipestatus prompt psvar reswords signals status terminfo userdirs
  watch widgets path ARGC BASHPID EGID EUID GID GROUPS HISTCMD IFS LINENO OPTARG OPTIND PIPESTATUS PPID RANDOM REPLY SECONDS SHLVL UID`.split(
    /\s+/,
  ),
);

const usedParameters = ({ parameters, search }: Query): Set<string> =>
  new Set(
    parametersOf(search).flatMap(({ name }) =>
      parameters.some((declared) => declared.name === name) ? [name] : [],
    ),
  );

const requirement = ({ type }: ParameterDeclaration, variable: string): string =>
  `"\${${variable}${type === "text" ? "" : ":"}?}"`;

/** A lone command reads each parameter from the shell variable of its name. */
export function readVariables(unit: Unit, query: Query): void {
  const used = usedParameters(query);
  const parameters = query.parameters.filter(({ name }) => used.has(name));
  for (const { name, span } of parameters) {
    if (KEPT.has(name))
      throw new Refusal(
        `the parameter $${name}`,
        "shells keep that variable for themselves; rename it, or give it with --set",
        span,
      );
    unit.parameters.set(name, outer(`$${unit.claim(name)}`));
  }
  if (parameters.length > 0)
    unit.prepare(
      `: ${parameters.map((parameter) => requirement(parameter, parameter.name)).join(" ")}`,
    );
}

/** A function takes its parameters by position. */
export function readArguments(unit: Unit, query: Query, functionName: string): void {
  const { parameters } = query;
  const used = usedParameters(query);
  const most = parameters.length;
  unit.prepare(
    demand(
      `[ $# -le ${most} ]`,
      functionName,
      most === 0
        ? "takes no arguments"
        : `takes only ${parameters.map(({ name }) => name).join(", ")}`,
    ),
  );
  parameters.forEach((parameter, at) => {
    const { name, type, default: fallback } = parameter;
    if (fallback === undefined)
      unit.prepare(demand(`[ $# -ge ${at + 1} ]`, functionName, `${name} is missing`));
    if (!used.has(name)) return;
    if (
      fallback !== undefined &&
      (type === "number" || type === "mode") &&
      !/^\d+$/.test(fallback)
    ) {
      throw new Refusal(
        `the default of $${name}`,
        "a function reads only whole numbers and octal modes",
        parameter.span,
      );
    }
    // An upper-case name may be one that the programs in the command take from the environment.
    const variable = unit.claim(
      KEPT.has(name) || name === name.toUpperCase() ? `${name.toLowerCase()}_value` : name,
    );
    const argument = at < 9 ? `$${at + 1}` : `\${${at + 1}}`;
    unit.parameters.set(name, outer(`$${variable}`));
    const reading =
      fallback === undefined
        ? `${variable}=${argument}`
        : quote(fallback) === fallback
          ? `${variable}=\${${at + 1}-${fallback}}`
          : `if [ $# -ge ${at + 1} ]; then ${variable}=${argument}; else ${assignment(variable, fallback)}; fi`;
    unit.prepare(reading, variable);
    if (type !== "text")
      unit.prepare(demand(`[ -n "$${variable}" ]`, functionName, `${name} is empty`));
  });
}
