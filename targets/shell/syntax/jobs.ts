import { block, type Statement } from "./statements.ts";
import { type Quoting } from "./words.ts";

/** Commands, joined by pipes or run in turn. */
export type Job =
  | {
      readonly kind: "command";
      readonly text: (quoting: Quoting) => string;
      /** Its reader may stop early, and the signal that it gets for that is no failure. */
      readonly mayBeCut?: boolean;
      /** It reaches past the pipeline, to the search's own standard input or output. */
      readonly uses?: typeof INPUT | typeof OUTPUT;
    }
  | { readonly kind: "pipe" | "sequence"; readonly jobs: readonly Job[] };

/** The descriptors that carry the search's standard input and output past a pipeline. */
export const INPUT = 5;
export const OUTPUT = 4;

export const command = (text: string): Job => ({ kind: "command", text: () => text });

function group(kind: "pipe" | "sequence", parts: readonly Job[]): Job {
  const jobs = parts.flatMap((job) => (job.kind === kind ? job.jobs : [job]));
  return jobs.length === 1 && jobs[0] ? jobs[0] : { kind, jobs };
}

export const pipe = (...jobs: readonly Job[]): Job => group("pipe", jobs);
export const sequence = (jobs: readonly Job[]): Job => group("sequence", jobs);

/** The job, marked as running commands that write to `OUTPUT`. */
export const usingOutput = (job: Job): Job =>
  job.kind === "command" ? { ...job, uses: OUTPUT } : { ...job, jobs: job.jobs.map(usingOutput) };

export const cuttable = (job: Job): Job =>
  job.kind === "command" ? { ...job, mayBeCut: true } : { ...job, jobs: job.jobs.map(cuttable) };

const someJob = (job: Job, predicate: (job: Job) => boolean | undefined): boolean =>
  Boolean(predicate(job)) ||
  (job.kind !== "command" && job.jobs.some((part) => someJob(part, predicate)));

const uses = (job: Job, descriptor: number): boolean =>
  someJob(job, (part) => part.kind === "command" && part.uses === descriptor);

const inputRedirection = (job: Job): string => (uses(job, INPUT) ? ` ${INPUT}<&0` : "");

/** The job on one line, if it is no more than a pipeline. Its status is then the last command's. */
export function oneLine(job: Job): string | undefined {
  const stages = job.kind === "pipe" ? job.jobs : [job];
  const texts = stages.map((stage) => (stage.kind === "command" ? stage.text({}) : undefined));
  if (texts.includes(undefined)) return undefined;
  const redirections = inputRedirection(job) + (uses(job, OUTPUT) ? ` ${OUTPUT}>&1` : "");
  return redirections ? `{ ${texts.join(" | ")}; }${redirections}` : texts.join(" | ");
}

function guardedStatements(job: Job, onFailure: string, margin: string): Statement[] {
  if (job.kind === "command")
    return [`${job.text({ margin })}${job.mayBeCut ? " || [ $? -gt 128 ]" : ""} || ${onFailure}`];
  if (job.kind === "sequence")
    return job.jobs.flatMap((part) => guardedStatements(part, onFailure, margin));
  return job.jobs.map((stage, at) => {
    const close = at < job.jobs.length - 1 ? "} |" : "}";
    const body = guardedStatements(
      stage,
      onFailure,
      `${margin}${at > 0 ? "  " : ""}${stage.kind === "command" ? "" : "  "}`,
    );
    return stage.kind === "command" ? `{ ${body.join("")}; ${close}` : block("{", body, close);
  });
}

/** The job as the end of a subshell, which fails if any of its commands does. */
export function reportingStatements(job: Job, variable: string, margin: string): Statement[] {
  if (job.kind === "command")
    return [job.text({ margin }) + (job.uses === OUTPUT ? ` ${OUTPUT}>&1` : "")];
  if (!someJob(job, ({ kind }) => kind === "pipe")) {
    return [
      ...(uses(job, OUTPUT) ? [`exec ${OUTPUT}>&1`] : []),
      `${variable}=0`,
      ...guardedStatements(job, `${variable}=1`, margin),
      `exit "$${variable}"`,
    ];
  }
  // POSIX sh keeps only a pipeline's last status, so the others are sent on a descriptor of their own.
  return [
    `exec ${OUTPUT}>&1${inputRedirection(job)}`,
    block(
      `${variable}=$(`,
      [`exec 3>&1 1>&${OUTPUT}`, ...guardedStatements(job, "echo 1 >&3", `${margin}  `)],
      ")",
    ),
    `[ -z "$${variable}" ]`,
  ];
}
