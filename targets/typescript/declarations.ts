import { DECLARATIONS, IMPORTS } from "./runtime.generated.ts";

export type Language = "ts" | "js";

/** One top-level declaration of the runtime. */
export interface Declaration {
  readonly ts: string;
  /** Empty for a type. */
  readonly js: string;
  /** The outside names that it uses when it runs. */
  readonly values: readonly string[];
  /** The outside names that only its types use. */
  readonly types: readonly string[];
}

export interface Runtime {
  /** The names to import from each `node:` module. A type's name starts with `type `. */
  readonly imports: ReadonlyMap<string, readonly string[]>;
  readonly code: string;
}

/** The part of the runtime that the given names need. */
export function runtimeFor(roots: Iterable<string>, language: Language): Runtime {
  const needed = new Set(roots);
  const values = new Set(needed);
  for (const name of needed) {
    const declaration = DECLARATIONS.get(name);
    for (const used of declaration?.values ?? []) {
      needed.add(used);
      values.add(used);
    }
    if (language === "ts") for (const used of declaration?.types ?? []) needed.add(used);
  }
  const imports = new Map<string, string[]>();
  for (const name of [...needed].sort()) {
    const module = IMPORTS.get(name);
    if (!module) continue;
    imports.set(module, [...(imports.get(module) ?? []), values.has(name) ? name : `type ${name}`]);
  }
  const texts = [...DECLARATIONS].flatMap(([name, declaration]) =>
    needed.has(name) && declaration[language] ? [declaration[language]] : [],
  );
  return { imports, code: texts.join("\n\n") };
}

/** Every name that the runtime declares, imports or takes from the global scope. */
export function runtimeNames(): Set<string> {
  const used = [...DECLARATIONS.values()].flatMap(({ values, types }) => [...values, ...types]);
  return new Set([...DECLARATIONS.keys(), ...used]);
}

export const isType = (name: string): boolean => DECLARATIONS.get(name)?.js === "";
