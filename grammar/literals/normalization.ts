import { NO_SPAN, type CharacterSet, type Glob, type GlobPart, type Span } from "../ir/index.ts";
import { LIMITS, tooManyAlternatives } from "../limits.ts";
import { tidy } from "./globs.ts";

/** The text as written, composed and decomposed, each form once. */
export const formsOf = (text: string): string[] => [
  ...new Set([text, text.normalize("NFC"), text.normalize("NFD")]),
];

export const hasTwoForms = (glob: Glob): boolean =>
  glob.some((part) => part.kind === "text" && formsOf(part.text).length > 1);

/** Whether an end of one of its ranges is a character that can be composed or decomposed. */
export const namesTwoForms = ({ ranges }: CharacterSet): boolean =>
  ranges.flat().some((code) => /\p{M}/u.test(String.fromCodePoint(code).normalize("NFD")));

/** The globs in both forms. Each name on a path was stored by itself, and so has its own form. */
export function inEveryForm(globs: readonly Glob[], span: Span): Glob[] {
  const all = globs.flatMap((glob) => {
    let heads: Glob[] = [[]];
    for (const component of componentsOf(glob)) {
      const forms = hasTwoForms(component)
        ? distinct([component, inForm(component, "NFC"), inForm(component, "NFD")])
        : [component];
      heads = heads.flatMap((head) => forms.map((form) => tidy([...head, ...form])));
      if (heads.length * globs.length > LIMITS.alternatives) throw tooManyAlternatives(span);
    }
    return heads;
  });
  return distinct(all);
}

/** The composed globs of which these are all the forms, if they are. */
export function composedOf(globs: readonly Glob[]): Glob[] | undefined {
  const hasSet = globs.flat().some((part) => part.kind === "set" && namesTwoForms(part));
  if (hasSet || !globs.some(hasTwoForms)) return undefined;
  const composed = distinct(globs.map((glob) => inForm(glob, "NFC")));
  const present = new Set(globs.map(keyOf));
  const formCount = (glob: Glob): number => 2 ** componentsOf(glob).filter(hasTwoForms).length;
  if (composed.reduce((sum, glob) => sum + formCount(glob), 0) !== present.size) return undefined;
  const isThere = (glob: Glob): boolean =>
    inEveryForm([glob], NO_SPAN).every((form) => present.has(keyOf(form)));
  return composed.every(isThere) ? composed : undefined;
}

const inForm = (glob: Glob, form: "NFC" | "NFD"): Glob =>
  glob.map((part) => (part.kind === "text" ? { ...part, text: part.text.normalize(form) } : part));

const keyOf = (glob: Glob): string => JSON.stringify(glob);

const distinct = (globs: readonly Glob[]): Glob[] => [
  ...new Map(globs.map((glob) => [keyOf(glob), glob])).values(),
];

function componentsOf(glob: Glob): Glob[] {
  const components: GlobPart[][] = [[]];
  for (const part of glob) {
    const pieces: GlobPart[] =
      part.kind === "text" ? part.text.split(/(?<=\/)/).map((text) => ({ ...part, text })) : [part];
    for (const piece of pieces) {
      components.at(-1)?.push(piece);
      if (piece.kind === "text" && piece.text.endsWith("/")) components.push([]);
    }
  }
  return components;
}
