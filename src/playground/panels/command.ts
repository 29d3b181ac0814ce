import type { Fix } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";
import { importCommand } from "../../commands/index.ts";
import { codeBlock } from "../code.ts";
import { diagnosticsOf } from "../compiler.ts";
import { button, type Child, debounced, element, fill, part, TYPING_PAUSE } from "../dom.ts";
import { describeAll, type Editable } from "./messages.ts";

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

  load(command: string): void {
    this.#input.value = command;
    this.#show();
  }

  select(source: string, { start, end }: Span): void {
    if (source !== this.#input.value) return;
    this.#input.focus();
    this.#input.setSelectionRange(start, end);
  }

  applyFix(source: string, { span, replacement }: Fix): void {
    if (source !== this.#input.value) return;
    this.#input.focus();
    this.#input.setRangeText(replacement, span.start, span.end, "end");
    this.#show();
  }

  #show(): void {
    const command = this.#input.value;
    const parts = command.trim() === "" ? [] : [...this.#imported(command)];
    fill(part("conversion", HTMLElement), parts);
  }

  #imported(command: string): Child[] {
    try {
      const { code, warnings, inferred } = importCommand(command);
      const [system] = inferred;
      return [
        heading(
          system ? `As a query, read as ${system.name}` : "As a query",
          button("fix", () => this.#onOpen(code), "Open in the editor"),
        ),
        codeBlock(code, "findc"),
        list(describeAll(warnings, command, this)),
      ];
    } catch (failure) {
      return [heading("As a query"), list(describeAll(diagnosticsOf(failure), command, this))];
    }
  }
}
