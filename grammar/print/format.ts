import { printer } from "prettier/doc";
import type { StartRule } from "../syntax/recovery.ts";
import { layOut } from "./layout.ts";

/** As in Prettier, and with its defaults. */
export interface FormatOptions {
  readonly printWidth?: number | undefined;
  readonly tabWidth?: number | undefined;
  readonly useTabs?: boolean | undefined;
}

export function formatRule(source: string, rule: StartRule, options: FormatOptions = {}): string {
  const { printWidth = 80, tabWidth = 2, useTabs = false } = options;
  return printer.printDocToString(layOut(source, rule), { printWidth, tabWidth, useTabs })
    .formatted;
}

/** The source in the standard style, with `\n` line ends. Throws a FindcError if its syntax is wrong. */
export function formatSource(source: string, options?: FormatOptions): string {
  return formatRule(source, "file", options);
}
