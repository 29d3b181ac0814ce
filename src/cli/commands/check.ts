import { isUtf8 } from "node:buffer";
import { error, EXIT, FindcError } from "../../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../../grammar/ir/index.ts";
import manifest from "../../../package.json" with { type: "json" };
import { decode, type Decoded } from "../../check/disk/encoding.ts";
import { type Candidate, candidates, load } from "../../check/disk/walk.ts";
import { check, type Finding, fix } from "../../check/index.ts";
import { renderSarif } from "../../check/report/sarif.ts";
import { printable, renderText, summarize } from "../../check/report/text.ts";
import { systemsOf } from "../../check/systems.ts";
import { readInput, writeAtomically } from "../files.ts";
import { codeOf } from "../../../targets/typescript/runtime/search.ts";
import { printCode, printMessage } from "../output.ts";
import { causeOf, usageError } from "../report.ts";

interface CheckFlags {
  readonly target?: string;
  readonly from?: string;
  readonly format?: string;
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
}

const FORMATS = new Map<string, (findings: readonly Finding[]) => string>([
  ["text", renderText],
  ["json", (findings) => `${JSON.stringify(findings, null, 2)}\n`],
  ["sarif", (findings) => renderSarif(findings, manifest.version)],
]);

export default function checkCommand(operands: string[], flags: CheckFlags): number {
  const { target, from, format = "text", unsafeFixes: unsafe } = flags;
  const mends = flags.fix || unsafe;
  const render = FORMATS.get(format);
  if (!render) throw usageError(`there is no format "${format}"`, "use text, json or sarif");
  if (mends && operands.includes("-")) throw usageError("standard input cannot be fixed in place");
  systemsOf(target, from);

  const findings: Finding[] = [];
  let [files, fixed, status] = [0, 0, 0];

  function onTrouble(path: Buffer, problem: unknown): void {
    const file = path.toString();
    const isBadCall = operands.includes(file) && /^(?:ENOENT|ENOTDIR)$/.test(`${codeOf(problem)}`);
    const message =
      problem instanceof FindcError ? problem.message : `cannot check ${file}: ${causeOf(problem)}`;
    printMessage(printable(`findc: ${message}`));
    status = Math.max(status, isBadCall ? EXIT.badInput : EXIT.trouble);
  }

  function examine({ path }: Candidate, { text, encode }: Decoded): Finding[] {
    const options = { file: path.toString(), target, from };
    if (!mends) return check(text, options);
    const result = fix(text, { ...options, unsafe });
    try {
      if (result.text !== text) writeAtomically(writablePath(path), encode(result.text));
    } catch (problem) {
      onTrouble(path, problem);
      return check(text, options);
    }
    fixed += result.fixed;
    return result.findings;
  }

  if (operands.includes("-")) {
    files++;
    findings.push(...check(decode(readInput("-")).text, { file: "<stdin>", target, from }));
  }
  const paths = operands.filter((operand) => operand !== "-");
  for (const candidate of candidates(paths, onTrouble)) {
    try {
      const content = load(candidate);
      if (!content) continue;
      files++;
      for (const finding of examine(candidate, content)) findings.push(finding);
    } catch (problem) {
      onTrouble(candidate.path, problem);
    }
  }

  printCode(render(findings));
  if (files === 0 && status === 0) {
    printMessage(
      "findc: no shell script, makefile, package.json, Dockerfile or YAML file to check",
    );
  } else if (fixed > 0 || (format === "text" && findings.length > 0)) {
    printMessage(summarize(findings, files, fixed));
  }
  return Math.max(status, findings.length > 0 ? EXIT.trouble : 0);
}

function writablePath(path: Buffer): string {
  if (isUtf8(path)) return path.toString();
  const message = `cannot write ${path.toString()}: its name is not UTF-8`;
  throw new FindcError([error("unwritable-file", message, NO_SPAN)], EXIT.trouble);
}
