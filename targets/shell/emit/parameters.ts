import type { ParameterDeclaration, Query } from "../../../grammar/ir/index.ts";
import { parametersOf } from "../../../grammar/parameters.ts";
import { type Context, Refusal } from "../context.ts";
import { needsNoQuotes } from "../sh/quoting.ts";
import { assign, command, test, when } from "../sh/statements.ts";
import { ARGUMENT_COUNT, modified, outer, variable, type Word } from "../sh/words.ts";
import { demand } from "../values.ts";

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

const requirement = ({ name, type }: ParameterDeclaration): Word =>
  modified(variable(name), type === "text" ? "?" : ":?");

/** A lone command reads each parameter from the shell variable of its name. */
export function readVariables(context: Context, query: Query): void {
  const used = usedParameters(query);
  const parameters = query.parameters.filter(({ name }) => used.has(name));
  for (const { name, span } of parameters) {
    if (KEPT.has(name))
      throw new Refusal(
        `the parameter $${name}`,
        "shells keep that variable for themselves; rename it, or give it with --set",
        span,
      );
    context.parameters.set(name, outer(context.claim(name)));
  }
  if (parameters.length > 0) context.prepare(command(":", ...parameters.map(requirement)));
}

/** A function takes its parameters by position. */
export function readArguments(context: Context, query: Query, functionName: string): void {
  const { parameters } = query;
  const used = usedParameters(query);
  const most = parameters.length;
  context.prepare(
    demand(
      test(ARGUMENT_COUNT, "-le", String(most)),
      functionName,
      most === 0
        ? "takes no arguments"
        : `takes only ${parameters.map(({ name }) => name).join(", ")}`,
    ),
  );
  parameters.forEach((parameter, at) => {
    const { name, type, default: fallback } = parameter;
    const isGiven = test(ARGUMENT_COUNT, "-ge", String(at + 1));
    if (fallback === undefined)
      context.prepare(demand(isGiven, functionName, `${name} is missing`));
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
    const isTaken = KEPT.has(name) || name === name.toUpperCase();
    const own = outer(context.claim(isTaken ? `${name.toLowerCase()}_value` : name));
    const value = variable(String(at + 1));
    context.parameters.set(name, own);
    const reading =
      fallback === undefined
        ? assign(own.name, value)
        : needsNoQuotes(fallback)
          ? assign(own.name, modified(value, "-", fallback))
          : when(isGiven, assign(own.name, value), assign(own.name, fallback));
    context.prepare(reading, own.name);
    if (type !== "text") context.prepare(demand(test("-n", own), functionName, `${name} is empty`));
  });
}
