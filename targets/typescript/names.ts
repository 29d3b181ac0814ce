import { runtimeNames } from "./declarations.ts";

const RESERVED =
  `arguments async await break case catch class const continue debugger default delete do
  else enum eval export exports extends false finally for function globalThis if implements import in
  instanceof interface let module new null package private protected public require return static
  super switch this throw true try typeof undefined var void while with yield Infinity NaN`.split(
    /\s+/,
  );

/** What generated code calls its own arguments. */
const ARGUMENTS = ["search", "given", "entry", "line", "paths", "bounds", "rehearsal", "proposal"];

/** Hands out identifiers that hide nothing and are not keywords. */
export class Names {
  readonly #taken = new Set([...RESERVED, ...ARGUMENTS, ...runtimeNames()]);
  readonly #counts = new Map<string, number>();

  claim(wish: string): string {
    const base = wish.replace(/\W/g, "_").replace(/^\d/, "_$&");
    let count = this.#counts.get(base) ?? 1;
    let name = base;
    while (this.#taken.has(name)) name = `${base}${++count}`;
    this.#counts.set(base, count);
    this.#taken.add(name);
    return name;
  }
}
