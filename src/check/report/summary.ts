import { SYSTEM_NAMES, type SystemName } from "../../../targets/dialects/index.ts";
import { list } from "../../translate/task.ts";
import type { Finding } from "../check.ts";
import type { Inspection } from "../inspect.ts";
import { isFind } from "../judge.ts";
import { positionsIn } from "../text/lines.ts";

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

/** What one run has read, and what it could not. */
export class Tally {
  files = 0;
  fixed = 0;
  /** `file:line:column: not read: reason` */
  readonly unread: string[] = [];
  #finds = 0;
  #tools = 0;
  /** How many commands were checked for each system. */
  readonly #systems = new Map<SystemName, number>();

  add(file: string, inspection: Inspection): void {
    this.files++;
    for (const { subject, systems } of inspection.verdicts) {
      if (isFind(subject)) this.#finds++;
      else this.#tools++;
      for (const system of systems) this.#systems.set(system, (this.#systems.get(system) ?? 0) + 1);
    }
    const positionAt = positionsIn(inspection.file.text);
    for (const { span, reason } of inspection.unread.toSorted(
      (a, b) => a.span.start - b.span.start,
    )) {
      const { line, column } = positionAt(span.start);
      this.unread.push(`${file}:${line}:${column}: not read: ${reason}`);
    }
  }

  summary(
    findings: readonly Finding[],
    { isListed, isPatch, hasTools }: Record<"isListed" | "isPatch" | "hasTools", boolean>,
  ): string {
    const safe = findings.filter(({ fix }) => fix?.safe).length;
    const unsafe = findings.filter(({ fix }) => fix && !fix.safe).length;
    const errors = findings.filter(({ severity }) => severity === "error").length;
    const systems = SYSTEM_NAMES.flatMap((system) => {
      const count = this.#systems.get(system);
      if (count === undefined) return [];
      return count === this.#finds + this.#tools ? system : `${system} (${count})`;
    });
    const tools = hasTools ? ` and ${counted(this.#tools, "other command")}` : "";
    const left = this.fixed > 0 ? " left" : "";
    return [
      `${counted(this.#finds, "find command")}${tools} read in ${counted(this.files, "file")}` +
        (systems.length > 0 ? `, for ${list(systems)}` : ""),
      this.unread.length > 0 &&
        `${this.unread.length} not read${isListed ? "" : " (see --list-unread)"}`,
      this.fixed > 0 &&
        `${isPatch ? "the patch mends" : "fixed"} ${counted(this.fixed, "command")}`,
      findings.length === 0
        ? `no findings${left}`
        : `${counted(findings.length, "finding")}${left}${errors > 0 ? ` (${counted(errors, "error")})` : ""}`,
      safe > 0 && `--fix mends ${safe}`,
      unsafe > 0 && `--unsafe-fixes mends ${unsafe}${safe > 0 ? " more" : ""}`,
    ]
      .filter(Boolean)
      .join("; ");
  }
}
