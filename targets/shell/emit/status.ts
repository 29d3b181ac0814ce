// POSIX sh keeps only the status of a pipeline's last command, and of a list's.
import type { Context } from "../context.ts";
import { FAILURES, INPUT, OUTPUT } from "../helpers/descriptors.ts";
import {
  assign,
  command,
  exit,
  list,
  or,
  pipe,
  redirect,
  type Statement,
  statusIs,
  test,
} from "../sh/statements.ts";
import { nodesOf } from "../sh/tree.ts";
import { output, textOf, variable } from "../sh/words.ts";

/** Plain output keeps whatever status the shell gives it. */
export function needEveryStatus(context: Context): void {
  if (!context.isPlain) context.need("everyStatus");
}

/** The jobs that a pipeline, a list or a loop is made of. */
function partsOf(job: Statement): readonly Statement[] {
  if (job.kind === "for") return [job.body];
  return job.kind === "pipe" || job.kind === "list" ? job.parts : [];
}

export const isCompound = (job: Statement): boolean => partsOf(job).length > 0;

function eachCommand(job: Statement, change: (one: Statement) => Statement): Statement {
  const inside = (part: Statement): Statement => eachCommand(part, change);
  if (job.kind === "for") return { ...job, body: inside(job.body) };
  return job.kind === "pipe" || job.kind === "list"
    ? { ...job, parts: job.parts.map(inside) }
    : change(job);
}

const someJob = (job: Statement, ...kinds: readonly Statement["kind"][]): boolean =>
  kinds.includes(job.kind) || partsOf(job).some((part) => someJob(part, ...kinds));

export const hasList = (job: Statement): boolean => someJob(job, "list", "for");

/** For a job whose reader may stop early: the signal that it then gets is no failure. */
export function mayBeCut(context: Context, job: Statement): Statement {
  const forgiving = (one: Statement): Statement => or(one, statusIs("-gt", 128));
  if (context.isPlain) return job;
  return context.chose("everyStatus") ? eachCommand(job, forgiving) : forgiving(job);
}

const uses = (job: Statement, descriptor: string): boolean =>
  nodesOf(job).some(
    (node) =>
      node.kind === "redirect" && node.operator.endsWith("&") && textOf(node.target) === descriptor,
  );

/** Opens the descriptors by which commands reach past a pipeline. mksh would not pass on one that `exec` opened. */
export function withDescriptors(job: Statement): Statement {
  const reading = uses(job, INPUT) ? redirect(job, `${INPUT}<&`, "0") : job;
  return uses(job, OUTPUT) ? redirect(reading, `${OUTPUT}>&`, "1") : reading;
}

/** The job as the end of a subshell, which fails if any of its commands does. */
export function reportingFailures(context: Context, job: Statement): Statement {
  if (!isCompound(job)) return job;
  const failed = variable(context.claim("failed"));
  if (!someJob(job, "pipe")) {
    const noting = eachCommand(job, (one) => or(one, assign(failed.name, "1")));
    return list(assign(failed.name, "0"), noting, exit(failed));
  }
  const report = redirect(command("echo", "1"), ">&", FAILURES);
  const reporting = (part: Statement): Statement => eachCommand(part, (one) => or(one, report));
  // The last stage's status is the pipeline's own.
  const last = job.kind === "pipe" ? job.parts.at(-1) : undefined;
  const work =
    last && !isCompound(last)
      ? pipe(...partsOf(job).slice(0, -1).map(reporting), last)
      : reporting(job);
  const divert = redirect(redirect(command("exec"), `${FAILURES}>&`, "1"), ">&", OUTPUT);
  const gathering = assign(failed.name, output(list(divert, work)));
  return list(or(gathering, exit("1")), test("-z", failed));
}
