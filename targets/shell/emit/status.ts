// POSIX sh keeps only the status of a pipeline's last command, and of a list's.
import type { Context } from "../context.ts";
import { FAILURES, INPUT, OUTPUT } from "../helpers/descriptors.ts";
import {
  assign,
  command,
  exit,
  list,
  or,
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

const isCompound = (job: Statement): job is Statement & { kind: "pipe" | "list" } =>
  job.kind === "pipe" || job.kind === "list";

/** Changes each command of a job, which is made of pipelines and lists. */
const eachCommand = (job: Statement, change: (one: Statement) => Statement): Statement =>
  isCompound(job)
    ? { ...job, parts: job.parts.map((part) => eachCommand(part, change)) }
    : change(job);

const someJob = (job: Statement, kind: "pipe" | "list"): boolean =>
  isCompound(job) && (job.kind === kind || job.parts.some((part) => someJob(part, kind)));

export const hasList = (job: Statement): boolean => someJob(job, "list");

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
  const endsInCommand = (at: number): boolean => job.kind === "pipe" && at === job.parts.length - 1;
  const parts = job.parts.map((part, at) =>
    endsInCommand(at) && !isCompound(part) ? part : reporting(part),
  );
  const divert = redirect(redirect(command("exec"), `${FAILURES}>&`, "1"), ">&", OUTPUT);
  const gathering = assign(failed.name, output(list(divert, { ...job, parts })));
  return list(or(gathering, exit("1")), test("-z", failed));
}
