import picomatch from "picomatch";
import type { RuleLevels } from "../options.ts";

interface Choices {
  readonly target?: string | readonly string[];
  readonly exclude?: readonly string[];
  readonly rules?: RuleLevels;
}

/** The `check` part of a settings file. */
export interface CheckSettings extends Choices {
  readonly overrides?: readonly (Choices & { readonly files: readonly string[] })[];
}

export type Matcher = (path: string) => boolean;

/**
 * Matches paths from the settings file's folder, as `.gitignore` does: a glob with no slash before
 * its end matches at any depth, a folder stands for all inside it, and `!` takes a match back.
 */
export function matcherOf(globs: readonly string[]): Matcher {
  const rules = globs.map((written) => {
    const glob = written.replace(/^!/, "").replace(/\/+$/, "");
    const rooted = glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`;
    const patterns = glob === "." || glob === "" ? ["**"] : [rooted, `${rooted}/**`];
    return { isTakenBack: written.startsWith("!"), matches: picomatch(patterns, { dot: true }) };
  });
  return (path) => rules.findLast(({ matches }) => matches(path))?.isTakenBack === false;
}

export interface FileSettings {
  readonly isExcluded: boolean;
  readonly target: string | undefined;
  readonly rules: RuleLevels;
}

/** What the settings say of each path. A later override wins over an earlier one. */
export function resolverOf(settings: CheckSettings): (path: string) => FileSettings {
  const layers = [{ ...settings, files: undefined }, ...(settings.overrides ?? [])].map(
    (layer) => ({
      ...layer,
      applies: layer.files ? matcherOf(layer.files) : () => true,
      excludes: matcherOf(layer.exclude ?? []),
    }),
  );
  return (path) => {
    const chosen = layers.filter(({ applies }) => applies(path));
    return {
      isExcluded: chosen.some(({ excludes }) => excludes(path)),
      target: chosen.findLast(({ target }) => target)?.target?.toString(),
      rules: Object.assign({}, ...chosen.map(({ rules }) => rules)),
    };
  };
}
