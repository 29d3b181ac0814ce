import type { Field, FieldName, PathTemplate, Template } from "../../grammar/ir/index.ts";
import type { RuntimeName, Scope } from "./scope.ts";
import { stringLiteral, stringOf, type Interpolation } from "./syntax.ts";
import { textPart } from "./values.ts";

/** The start of each time's name in `fs.Stats`. */
export const STAT_TIMES = { modified: "mtime", accessed: "atime", changed: "ctime" } as const;

type Spelling = (scope: Scope, field: Field) => Interpolation;

const member =
  (name: string): Spelling =>
  () => ({ code: `entry.${name}` });
const derived =
  (name: RuntimeName): Spelling =>
  (scope) => ({ code: scope.call(name, "entry") });
const figure =
  (name: string): Spelling =>
  (scope) => ({ code: `${scope.read("stat")}.${name}`, isNumber: true });

const account =
  (role: string, id: string): Spelling =>
  (scope) => ({ code: scope.call("accountName", `"${role}"`, `${scope.read("stat")}.${id}`) });

const time =
  (name: string): Spelling =>
  (scope, { format }) => {
    const milliseconds = () => `${scope.read("stat")}.${name}Ms`;
    if (format === undefined) return { code: scope.call("timestamp", milliseconds()) };
    const has = (directive: string) => format.replaceAll("%%", "").includes(directive);
    const written = stringLiteral(format);
    const spelled = has("%Z") ? scope.call("withZoneName", written, milliseconds()) : written;
    if (!has("%N")) return { code: scope.call("strftime", spelled, milliseconds()) };
    return { code: scope.call("strftimeExactly", spelled, `${scope.read("exactStat")}.${name}Ns`) };
  };

const FIELDS: Record<FieldName, Spelling> = {
  path: member("path"),
  name: member("name"),
  stem: derived("stem"),
  ext: derived("extension"),
  parent: derived("parentPath"),
  relative: derived("relative"),
  start: member("start"),
  depth: () => ({ code: "entry.depth", isNumber: true }),
  type: member("type"),
  size: (scope, field) => {
    const bytes = figure("size")(scope, field);
    return field.human ? { code: scope.call("humanSize", bytes.code) } : bytes;
  },
  blocks: figure("blocks"),
  mode: (scope) => ({ code: `(${scope.read("stat")}.mode & 0o7777).toString(8)` }),
  permissions: (scope) => ({ code: scope.call("permissions", "entry.type", scope.read("stat")) }),
  owner: account("owner", "uid"),
  group: account("group", "gid"),
  uid: figure("uid"),
  gid: figure("gid"),
  inode: (scope) => ({ code: scope.read("inode"), isNumber: true }),
  hardlinks: figure("nlink"),
  target: (scope) => ({ code: scope.read("linkText") }),
  modified: time(STAT_TIMES.modified),
  accessed: time(STAT_TIMES.accessed),
  changed: time(STAT_TIMES.changed),
};

/** The fields that hold what somebody named a file. */
const NAMING: readonly FieldName[] = [
  "path",
  "name",
  "stem",
  "ext",
  "parent",
  "relative",
  "start",
  "target",
];

const PAINTED: readonly FieldName[] = ["path", "relative", "name"];

interface TemplateUse {
  /** The path is the one from the entry's own directory. */
  readonly fromParent?: boolean;
  /** The text may reach a terminal. */
  readonly isShown?: boolean;
  /** It goes to standard output, where names may have colours. */
  readonly isPainted?: boolean;
}

function partsOf(scope: Scope, template: Template, use: TemplateUse): (string | Interpolation)[] {
  return template.map((part) => {
    if (typeof part === "string" || part.kind !== "field") return textPart(scope, part);
    const isLocal = use.fromParent && part.name === "path";
    let value = (isLocal ? derived("localPath") : FIELDS[part.name])(scope, part);
    if (use.isShown && NAMING.includes(part.name))
      value = { code: scope.call("shown", "search", value.code) };
    if (part.width) value = { code: scope.call("pad", value.code, String(part.width)) };
    if (!use.isPainted || scope.style !== "color" || !PAINTED.includes(part.name)) return value;
    return { code: `${scope.constant("paint", scope.call("painter"))}(entry, ${value.code})` };
  });
}

export function templateCode(scope: Scope, template: Template, use: TemplateUse = {}): string {
  return stringOf(partsOf(scope, template, use));
}

export function pathTemplateCode(scope: Scope, { home, template }: PathTemplate): string {
  const parts = partsOf(scope, template, {});
  return stringOf(home ? [{ code: scope.call("homeDirectory") }, ...parts] : parts);
}
