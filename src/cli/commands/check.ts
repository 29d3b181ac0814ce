import { isUtf8 } from "node:buffer";
import { isatty } from "node:tty";
import { error, EXIT, FindcError } from "../../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../../grammar/ir/index.ts";
import manifest from "../../../package.json" with { type: "json" };
import { codeOf } from "../../../targets/typescript/runtime/search.ts";
import { findingsOf } from "../../check/check.ts";
import { decode, type Decoded } from "../../check/disk/encoding.ts";
import { Project } from "../../check/disk/project.ts";
import { type Candidate, candidates, load } from "../../check/disk/walk.ts";
import { mended } from "../../check/fix.ts";
import { inspect } from "../../check/inspect.ts";
import { systemsOf } from "../../check/options.ts";
import { renderAnnotations } from "../../check/report/github.ts";
import { renderPatch } from "../../check/report/patch.ts";
import { renderSarif } from "../../check/report/sarif.ts";
import { Tally } from "../../check/report/summary.ts";
import { printable, renderText, type Report } from "../../check/report/text.ts";
import { readInput, writeAtomically } from "../files.ts";
import { printCode, printMessage } from "../output.ts";
import { causeOf, usageError } from "../report.ts";

interface CheckFlags {
  readonly target?: string;
  readonly from?: string;
  readonly format?: string;
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
  readonly diff?: boolean;
  readonly exclude?: readonly string[];
  readonly failOn?: string;
  readonly allCommands?: boolean;
  readonly listUnread?: boolean;
  readonly knownKinds?: boolean;
}

const findingsIn = (reports: readonly Report[]) => reports.map(({ finding }) => finding);

const FORMATS = new Map<string, (reports: readonly Report[]) => string>([
  ["text", (reports) => renderText(reports, isatty(1) && !process.env.NO_COLOR)],
  ["json", (reports) => `${JSON.stringify(findingsIn(reports), null, 2)}\n`],
  ["sarif", (reports) => renderSarif(reports, manifest.version)],
  ["github", (reports) => renderAnnotations(findingsIn(reports))],
]);

function refuseBadCall(operands: readonly string[], flags: CheckFlags): void {
  const { format = "text", failOn = "warning" } = flags;
  if (!FORMATS.has(format))
    throw usageError(`there is no format "${format}"`, "use text, json, sarif or github");
  if (failOn !== "error" && failOn !== "warning")
    throw usageError(`there is no severity "${failOn}"`, "--fail-on takes error or warning");
  if (flags.diff && format !== "text")
    throw usageError("--diff prints a patch, so it takes no --format");
  if ((flags.fix || flags.unsafeFixes) && !flags.diff && operands.includes("-"))
    throw usageError("standard input cannot be fixed in place", "--diff prints the fixes");
  if (flags.exclude?.includes("")) throw usageError("--exclude needs a glob");
  systemsOf(flags);
}

export default async function checkCommand(operands: string[], flags: CheckFlags): Promise<number> {
  refuseBadCall(operands, flags);
  const { target, from, allCommands, format = "text", unsafeFixes: unsafe } = flags;
  const project = new Project({ target, from, allCommands }, flags.exclude ?? [], operands);
  const reports: Report[] = [];
  const tally = new Tally();
  let status = 0;

  function onTrouble(path: Buffer, problem: unknown): void {
    const file = path.toString();
    const isBadCall = operands.includes(file) && /^(?:ENOENT|ENOTDIR)$/.test(`${codeOf(problem)}`);
    const message =
      problem instanceof FindcError ? problem.message : `cannot check ${file}: ${causeOf(problem)}`;
    printMessage(printable(`findc: ${message}`));
    status = Math.max(status, isBadCall ? EXIT.badInput : EXIT.trouble);
  }

  /** Writes the new text, or prints it as a patch. False if it could not. */
  async function deliver(path: Buffer, before: Buffer, after: Buffer): Promise<boolean> {
    try {
      if (!flags.diff) await writeAtomically(writablePath(path), after);
      else printPatch(renderPatch(path, before, after));
      return true;
    } catch (problem) {
      onTrouble(path, problem);
      return false;
    }
  }

  async function examine(
    { path, isNamed }: Candidate,
    { text: source, encode }: Decoded,
  ): Promise<void> {
    const [options, around] = project.choicesFor(path.toString(), isNamed);
    const mends = flags.fix || unsafe || flags.diff;
    let result = mends ? mended(source, { ...options, unsafe }, around) : undefined;
    if (result?.fixed && !(await deliver(path, encode(source), encode(result.text))))
      result = undefined;
    const inspection = result?.inspection ?? inspect(source, options, around);
    const findings = findingsOf(result?.text ?? source, inspection, options, around);
    const lines = findings.length > 0 ? inspection.file.text.split("\n") : [];
    for (const finding of findings) reports.push({ finding, lines });
    tally.add(path.toString(), inspection);
    tally.fixed += result?.fixed ?? 0;
  }

  // All the files are listed first, so that a bad settings file stops the run before any is changed.
  const files = candidates(
    operands.filter((operand) => operand !== "-"),
    !flags.knownKinds,
    project,
    onTrouble,
  );
  if (operands.includes("-"))
    await examine({ path: Buffer.from("<stdin>"), isNamed: true }, decode(readInput("-")));
  for (const candidate of files) {
    try {
      const content = load(candidate);
      if (content) await examine(candidate, content);
    } catch (problem) {
      onTrouble(candidate.path, problem);
    }
  }

  const findings = findingsIn(reports);
  if (!flags.diff) printCode(FORMATS.get(format)?.(reports) ?? "");
  const isListed = flags.listUnread ?? false;
  for (const line of isListed ? tally.unread : []) printMessage(printable(line));
  const isForPeople = format === "text" || format === "github";
  if (tally.files === 0 && status === 0 && !flags.knownKinds)
    printMessage("findc: no file of a kind that holds commands is left to check");
  else if (
    tally.files > 0 &&
    (isForPeople || isListed || tally.fixed > 0 || tally.unread.length > 0)
  )
    printMessage(
      tally.summary(findings, { isListed, isPatch: !!flags.diff, hasTools: !!allCommands }),
    );

  const fails = findings.some(({ severity }) => flags.failOn !== "error" || severity === "error");
  return Math.max(status, fails || (flags.diff && tally.fixed > 0) ? EXIT.trouble : 0);
}

/** A pipe gets the very bytes, and a terminal none that could drive it. */
function printPatch(patch: Buffer): void {
  printCode(isatty(1) ? patch.toString().split(/\r?\n/).map(printable).join("\n") : patch);
}

function writablePath(path: Buffer): string {
  if (isUtf8(path)) return path.toString();
  const message = `cannot write ${path.toString()}: its name is not UTF-8`;
  throw new FindcError([error("unwritable-file", message, NO_SPAN)], EXIT.trouble);
}
