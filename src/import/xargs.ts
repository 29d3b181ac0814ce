import { warning } from "../../grammar/diagnostics.ts";
import { and, type Expression, type NodeOf } from "../../grammar/ir/index.ts";
import { commandOf, effect } from "../reader/meaning/actions.ts";
import { amountOf, readWhole } from "../reader/meaning/numbers.ts";
import type { Reader } from "../reader/meaning/reader.ts";
import { runsOnEmpty } from "../reader/tools/xargs.ts";
import { optionNamed } from "../reader/syntax/options.ts";
import type { Call, Stage, Xargs } from "../reader/syntax/types.ts";
import { containsTest, contentSearch, idiomFor, type Place, type Use } from "./idioms.ts";
import { transfer } from "./jobs.ts";

const UNDERSTOOD =
  /^(?:-[0rdIiJPps]|--(?:null|no-run-if-empty|delimiter|replace|max-procs|interactive))$/;
const COUNTS = /^(?:-[nLl]|--max-args|--max-lines)$/;

/** Whether a `run` can do what this xargs does with names that end in the terminator. */
function isAbsorbed(
  xargs: Xargs | undefined,
  terminator: string,
): xargs is Xargs & { command: Call } {
  if (!xargs?.command || (xargs.nul ? "\0" : (xargs.delimiter ?? "\n")) !== terminator)
    return false;
  return xargs.options.every(({ name, value }) =>
    COUNTS.test(name) ? !value || value.value === "1" : UNDERSTOOD.test(name),
  );
}

export interface Absorbed {
  readonly expression: Expression;
  /** How many stages of the pipeline it does the work of. */
  readonly stages: number;
}

/** What the first stages of the pipeline do to each name, if they are xargs. */
export function absorbXargs(
  [stage, ...later]: readonly Stage[],
  terminator: string,
  place: Place,
): Absorbed | undefined {
  const xargs = stage?.xargs;
  if (!stage || !isAbsorbed(xargs, terminator)) return undefined;
  const { reader } = place;
  const { command, span } = xargs;
  if (!xargs.nul && xargs.delimiter === undefined) {
    const message =
      "xargs splits some names and drops their quotes, and the query keeps them whole";
    reader.warn(warning("names-kept-whole", message, xargs.name.span));
  }

  const placeholder = xargs.placeholder ?? optionNamed(xargs.options, "-J")?.value?.value;
  const words = placeholder ? command.words.slice(0, -1) : command.words;
  const endsInName =
    !placeholder ||
    (command.words.at(-1)?.value === placeholder &&
      !words.some(({ source }) => source.includes(placeholder)));
  const confirm = optionNamed(xargs.options, "-p", "--interactive") !== undefined;
  const isBare = !confirm && stage.call?.wrappers.length === 0;
  const job = isBare && transfer({ ...place, call: command, span }, placeholder);
  if (job) return { expression: job, stages: 1 };
  if (endsInName && isBare) {
    const use = { ...place, call: { ...command, words }, span };
    const isPiped = stage.redirections.every(({ descriptor }) => descriptor !== 1);
    const listed = isPiped && absorbListed(use, later);
    if (listed) return { ...listed, stages: listed.stages + 1 };
    const idiom = contentSearch(use)?.output === "quiet" ? undefined : idiomFor(use);
    if (idiom) return { expression: idiom, stages: 1 };
  }
  if (runsOnEmpty(xargs, reader.system)) {
    const message = "when nothing is found, xargs still runs its command, and the query does not";
    reader.warn(warning("empty-input", message, xargs.name.span));
  }
  const call = { ...command, wrappers: [...(stage.call?.wrappers ?? []), ...command.wrappers] };
  return { expression: effect({ ...runOf(xargs, call, placeholder, reader), confirm }), stages: 1 };
}

/** `grep -l`, and what the xargs in these stages does to each file that it lists. */
export function absorbListed(use: Use, stages: readonly Stage[]): Absorbed | undefined {
  const search = contentSearch(use);
  if (!search || !isAbsorbed(stages[0]?.xargs, search.output)) return undefined;
  const test = containsTest(use, search.needle);
  const rest = absorbXargs(stages, search.output, { ...use, guard: and(use.guard, test) });
  return rest && { ...rest, expression: and(test, rest.expression) };
}

function runOf(
  xargs: Xargs,
  call: Call,
  placeholder: string | undefined,
  reader: Reader,
): NodeOf<"run"> {
  const { options, span } = xargs;
  const isSingle = xargs.placeholder !== undefined || options.some(({ name }) => COUNTS.test(name));
  const filling = isSingle
    ? ({ kind: "field", name: "path", span } as const)
    : ({ kind: "paths", span } as const);
  const { words } = commandOf(call, placeholder, filling, reader);
  const jobs = optionNamed(options, "-P", "--max-procs")?.value;
  const count = jobs && amountOf(readWhole(jobs, reader).value);
  return {
    kind: "run",
    command: { kind: "words", words: placeholder ? words : [...words, [filling]] },
    parallel: count === 0 ? "auto" : count === 1 ? undefined : count,
    fromParent: false,
    confirm: false,
    ignoreFailure: false,
    span,
  };
}
