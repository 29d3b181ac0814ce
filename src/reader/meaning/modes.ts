import { FindcError } from "../../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../../grammar/ir/index.ts";
import { readMode as readPlainMode } from "../../../grammar/literals/modes.ts";
import { attempt } from "./failures.ts";

const COPY_SHIFT: Readonly<Record<string, number>> = { u: 6, g: 3, o: 0 };

function bitsOf(mode: string): number | undefined {
  const bits = attempt(() => readPlainMode(mode, NO_SPAN));
  return bits instanceof FindcError ? undefined : bits;
}

/**
 * The bits of a mode as chmod reads it, unless it is none. Beyond a query's modes, that has `X`
 * and `g=u`, which depend on the bits that are set so far.
 */
export function readMode(text: string, forDirectory = false): number | undefined {
  let plain = "";
  for (const token of text.match(/[-+=][^-+=,]*|[^-+=]+/g) ?? []) {
    const shift = COPY_SHIFT[token.slice(1)];
    if (!/^[-+=]/.test(token) || (shift === undefined && !token.includes("X"))) {
      plain += token;
      continue;
    }
    const soFar = bitsOf(`${plain}+`) ?? 0;
    const copied = [..."rwx"].filter((_, at) => (soFar >> (shift ?? 0)) & (4 >> at));
    const search = forDirectory || soFar & 0o111 ? "x" : "";
    plain +=
      shift === undefined ? token.replaceAll("X", search) : token.charAt(0) + copied.join("");
  }
  return bitsOf(plain);
}
