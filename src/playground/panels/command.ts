import type { Fix } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { check, type Finding } from "../../check/index.ts";
import { importCommand } from "../../convert.ts";
import { readScript } from "../../reader/index.ts";
import { codeBlock, prose } from "../code.ts";
import { diagnosticsOf } from "../compiler.ts";
import { button, type Child, debounced, element, fill, part, TYPING_PAUSE } from "../dom.ts";
import { describeAll, type Editable, message, SEVERITY_LABELS } from "./messages.ts";

const CHECKED_FOR = ["gnu", "macos"];

const heading = (title: string, action?: Child): HTMLElement =>
  element("div", "heading", element("h3", "", title), action);

const list = (items: readonly Child[]): HTMLElement => fill(element("ul", "messages"), items);

/** The box for a pasted find command: what `check` says of it, and the query that it amounts to. */
export class CommandBox implements Editable {
  readonly #input = part("command", HTMLTextAreaElement);
  readonly #onOpen: (query: string) => void;

  constructor(onOpen: (query: string) => void) {
    this.#onOpen = onOpen;
    this.#input.addEventListener(
      "input",
      debounced(TYPING_PAUSE, () => this.#show()),
    );
  }

  /** A prompt that was copied with the command becomes a space, so that offsets stay. */
  get #command(): string {
    return this.#input.value.replace(/^(\s*)\$(?= )/, "$1 ");
  }

  load(command: string): void {
    this.#input.value = command;
    this.#show();
  }

  select(source: string, { start, end }: Span): void {
    if (source !== this.#command) return;
    this.#input.focus();
    this.#input.setSelectionRange(start, end);
  }

  applyFix(source: string, { span, replacement }: Fix): void {
    if (source !== this.#command) return;
    this.#input.focus();
    this.#input.setRangeText(replacement, span.start, span.end, "end");
    this.#show();
  }

  #show(): void {
    const command = this.#command;
    const parts =
      command.trim() === "" ? [] : [...this.#checked(command), ...this.#imported(command)];
    fill(part("conversion", HTMLElement), parts);
  }

  #checked(command: string): Child[] {
    const title = heading(`Checked for ${CHECKED_FOR.join(" and ")}`);
    try {
      const findings = check(command, { target: CHECKED_FOR.join(",") });
      if (findings.length > 0)
        return [title, list(findings.map((finding) => this.#describe(finding, command)))];
      // Text with no find command in it has no findings either, and deserves no praise.
      if (readScript(command).invocations.length === 0) return [];
      return [title, list([message("success", "OK", "No problems found.")])];
    } catch (failure) {
      return [title, list(describeAll(diagnosticsOf(failure), command, this))];
    }
  }

  #describe({ severity, message: text, rule, fix }: Finding, command: string): HTMLElement {
    const label = fix?.safe ? "Use this fix" : "Use this guess";
    return message(
      severity,
      SEVERITY_LABELS[severity],
      element("p", "", ...prose(text)),
      fix && codeBlock(fix.command, "shell"),
      element(
        "div",
        "actions",
        fix && button("fix", () => this.applyFix(command, fix), label),
        element("span", "quiet", rule),
      ),
    );
  }

  #imported(command: string): Child[] {
    try {
      const { code, warnings, inferred } = importCommand(command);
      const [system] = inferred;
      return [
        heading(
          system ? `As a query (from ${system.name})` : "As a query",
          button("fix", () => this.#onOpen(code), "Edit this query"),
        ),
        codeBlock(code, "findc"),
        list(describeAll(warnings, command, this)),
      ];
    } catch (failure) {
      return [heading("As a query"), list(describeAll(diagnosticsOf(failure), command, this))];
    }
  }
}
