import type { ShellOptions } from "../../targets/shell/index.ts";
import { isTerminal } from "../../targets/typescript/runtime/terminal.ts";
import { usageError } from "./report.ts";

export interface LayoutFlags {
  readonly width?: string;
  readonly plain?: boolean;
}

const USUAL_WIDTH = 100;

export function widthOf({ width }: LayoutFlags): number | undefined {
  if (width === undefined) return undefined;
  if (!/^\d+$/.test(width))
    throw usageError(`--width takes a number of columns, not ${width}`, "0 breaks no line");
  return Number(width) || Infinity;
}

/** A command that goes to a pipe stays on one line, unless a width is asked for. */
export function shellLayout(flags: LayoutFlags, toFile = false): ShellOptions {
  const width = widthOf(flags) ?? (toFile || isTerminal(1) ? USUAL_WIDTH : undefined);
  return { plain: flags.plain, width };
}
