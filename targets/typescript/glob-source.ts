// A glob as a regex that cannot blow up. Between two wildcards, the first place where the text
// fits is always as good as any later one, so it is taken by a look-ahead, which is never retried.
import { setHas, type Glob, type GlobPart, type Unknown } from "../../grammar/ir/index.ts";
import { regexSource } from "./regexes.ts";

export type Source = (string | Unknown)[];

/** The runs of parts around each separator: one more run than there are separators. */
function splitAt(parts: Glob, isSeparator: (part: GlobPart) => boolean): GlobPart[][] {
  let run: GlobPart[] = [];
  const runs = [run];
  for (const part of parts) {
    if (isSeparator(part)) runs.push((run = []));
    else run.push(part);
  }
  return runs;
}

const SLASH: GlobPart = { kind: "text", text: "/" };

function withSlashesApart(glob: Glob): Glob {
  return glob.flatMap((part): GlobPart[] => {
    if (part.kind !== "text") return [part];
    const pieces = part.text.split(/(\/)/).filter(Boolean);
    return pieces.map((text) => (text === "/" ? SLASH : { kind: "text", text }));
  });
}

export class GlobWriter {
  readonly #crossesSlash: boolean;
  readonly #one: string;
  #groups = 0;

  constructor(crossesSlash: boolean) {
    this.#crossesSlash = crossesSlash;
    this.#one = crossesSlash ? "." : "[^/]";
  }

  /** The source, without anchors. Unknown values in it are literal text. */
  write(glob: Glob): Source {
    if (this.#crossesSlash) return this.#starred(glob);
    const stretches = splitAt(withSlashesApart(glob), ({ kind }) => kind === "folders");
    return this.#between(
      "(?:[^/]*\\/)*",
      stretches.map((stretch) => this.#components(stretch)),
    );
  }

  #components(parts: Glob): Source {
    const components = splitAt(parts, (part) => part === SLASH);
    return components.flatMap((each, index) => [index > 0 ? "\\/" : "", ...this.#starred(each)]);
  }

  #starred(parts: Glob): Source {
    const runs = splitAt(parts, ({ kind }) => kind === "star");
    return this.#between(
      `${this.#one}*`,
      runs.map((run) => run.flatMap((part) => this.#part(part))),
    );
  }

  #between(wildcard: string, runs: readonly Source[]): Source {
    return runs.flatMap((run, index) => {
      if (index === 0) return run;
      if (index === runs.length - 1) return [wildcard, ...run];
      const name = `g${++this.#groups}`;
      return [`(?=(?<${name}>${wildcard}?`, ...run, `))\\k<${name}>`];
    });
  }

  #part(part: GlobPart): Source {
    switch (part.kind) {
      case "text":
        return [regexSource(part)];
      case "any":
        return [this.#one];
      case "set":
        return [this.#crossesSlash || !setHas(part, 0x2f) ? "" : "(?!\\/)", regexSource(part)];
      case "rest":
        return [".+"];
      case "value":
        return [part.value];
      default:
        throw new Error(`a glob cannot have ${part.kind} here`);
    }
  }
}
