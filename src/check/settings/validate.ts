import { error, FindcError } from "../../../grammar/diagnostics.ts";
import { NO_SPAN } from "../../../grammar/ir/index.ts";
import { cite, closest, either } from "../../../grammar/messages.ts";
import { DIALECT_NAMES, resolveDialect } from "../../../targets/dialects/index.ts";
import { attempt } from "../../reader/meaning/failures.ts";
import { type Data, isData } from "../data.ts";
import { RULES } from "../rules.ts";
import type { CheckSettings } from "./settings.ts";

const CHOICES = ["target", "exclude", "rules"];
const LEVELS = ["off", "warning", "error"];

export const badSettings = (file: string, message: string, hint?: string): FindcError =>
  new FindcError([error("bad-settings", `${file}: ${message}`, NO_SPAN, hint)]);

/**
 * The `check` settings in a parsed file, which `findc.schema.json` describes too. `root` is the key
 * that holds them, if not the whole file. Throws `FindcError`, naming the first key at fault.
 */
export function validated(value: unknown, file: string, root = ""): CheckSettings {
  function fail(key: string, fault: string, hint?: string): never {
    throw badSettings(file, `${key ? cite(key) : "the file"} ${fault}`, hint);
  }
  const below = (key: string, name: string) => (key ? `${key}.${name}` : name);
  const hintFor = (word: string, known: readonly string[]) => {
    const near = closest(word, known);
    if (near) return `did you mean ${near}?`;
    return known.length < 20 ? `use ${either(known)}` : "docs/check.md lists the rules";
  };

  function object(given: unknown, key: string, known: readonly string[], noun = "setting"): Data {
    if (!isData(given)) fail(key, "must be an object");
    const stranger = Object.keys(given).find((name) => !known.includes(name));
    if (stranger !== undefined)
      fail(below(key, stranger), `is not a ${noun}`, hintFor(stranger, known));
    return given;
  }

  function texts(given: unknown, key: string, what: string): string[] {
    if (!Array.isArray(given)) fail(key, `must be a list of ${what}`);
    const at = given.findIndex((item) => typeof item !== "string" || item === "");
    if (at >= 0) fail(`${key}[${at}]`, "must be a string that is not empty");
    return given;
  }

  function targets(given: unknown, key: string): void {
    const listed =
      typeof given === "string"
        ? [given]
        : texts(given, key, 'systems, or a string such as "gnu,macos"');
    if (listed.length === 0) fail(key, "must name a system");
    for (const name of listed.flatMap((item) => item.split(","))) {
      if (!(attempt(() => resolveDialect(name)) instanceof FindcError)) continue;
      fail(key, `names ${cite(name)}, which is not a system`, hintFor(name.trim(), DIALECT_NAMES));
    }
  }

  function choices(given: Data, key: string): void {
    if ("target" in given) targets(given.target, `${key}.target`);
    if ("exclude" in given) texts(given.exclude, `${key}.exclude`, "globs");
    const rules =
      "rules" in given ? object(given.rules, `${key}.rules`, Object.keys(RULES), "rule") : {};
    for (const [code, level] of Object.entries(rules)) {
      if (LEVELS.some((known) => known === level)) continue;
      fail(`${key}.rules.${code}`, `must be ${either(LEVELS.map((known) => `"${known}"`))}`);
    }
  }

  if (isData(value) && CHOICES.some((name) => name in value)) {
    fail(below(root, CHOICES.find((name) => name in value) ?? ""), 'belongs inside "check"');
  }
  const { check = {} } = object(value, root, ["$schema", "check"]);
  const key = below(root, "check");
  const settings = object(check, key, [...CHOICES, "overrides"]);
  choices(settings, key);
  const { overrides = [] } = settings;
  if (!Array.isArray(overrides)) fail(`${key}.overrides`, "must be a list of objects");
  overrides.forEach((item, index) => {
    const at = `${key}.overrides[${index}]`;
    const override = object(item, at, ["files", ...CHOICES]);
    if (texts(override.files, `${at}.files`, "globs").length === 0)
      fail(`${at}.files`, "must hold a glob");
    choices(override, at);
  });
  return settings;
}
