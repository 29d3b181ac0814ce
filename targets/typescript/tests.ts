import type { Comparison, FileType, NodeOf, Stamp, Test } from "../../grammar/ir/index.ts";
import { FILE_TYPES } from "../../grammar/ir/index.ts";
import { globCondition, subjectCode } from "./globs.ts";
import { containsCondition } from "./needles.ts";
import { matcherCode } from "./regexes.ts";
import type { Scope } from "./scope.ts";
import { all, any, type Condition } from "./syntax.ts";
import { pathTemplateCode, STAT_TIMES } from "./templates.ts";
import { amountCode, momentCode, pathCode, quantityCode, textCode, unknownCode } from "./values.ts";

const LETTERS: Record<FileType, string> = {
  file: "f",
  directory: "d",
  link: "l",
  pipe: "p",
  socket: "s",
  block: "b",
  character: "c",
};

const OPPOSITES = { "<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<=" } as const;
const ACCESS = { readable: "R_OK", writable: "W_OK", executable: "X_OK" } as const;

export function typeCondition(types: readonly FileType[]): Condition {
  const others = FILE_TYPES.filter((type) => !types.includes(type));
  return others.length < types.length
    ? all(others.map((type) => `entry.type !== "${LETTERS[type]}"`))
    : any(types.map((type) => `entry.type === "${LETTERS[type]}"`));
}

export function timeCode(scope: Scope, stamp: Stamp): string {
  if (stamp === "created") return scope.call("createdMs", scope.read("stat"));
  return `${scope.read("stat")}.${STAT_TIMES[stamp]}Ms`;
}

function measureCode(scope: Scope, measure: NodeOf<"compare">["measure"]): string {
  if (measure === "depth") return "entry.depth";
  return `${scope.read("stat")}.${{ size: "size", hardlinks: "nlink", inode: "ino" }[measure]}`;
}

/** A test that is one comparison, which is negated by turning its operator round. */
export type Relation = readonly [left: string, operator: Comparison, right: string];

export function relationCode([left, operator, right]: Relation, holds = true): string {
  const chosen = holds ? operator : OPPOSITES[operator];
  return `${left} ${chosen === "=" ? "===" : chosen === "!=" ? "!==" : chosen} ${right}`;
}

function modeRelation(scope: Scope, { match, bits }: NodeOf<"mode">): Relation {
  const wanted =
    typeof bits === "number" ? `0o${bits.toString(8)}` : unknownCode(scope, bits, "asMode");
  const masked = `(${scope.read("stat")}.mode & ${match === "exact" ? "0o7777" : wanted})`;
  return match === "any" ? [masked, "!=", "0"] : [masked, "=", wanted];
}

function ownerRelation(scope: Scope, { role, principal }: NodeOf<"ownedBy">): Relation {
  const id = `${scope.read("stat")}.${role === "owner" ? "uid" : "gid"}`;
  switch (principal.kind) {
    case "id":
      return [id, "=", String(principal.id)];
    case "name": {
      const lookup = scope.call("accountId", `"${role}"`, textCode(scope, principal.name));
      return [id, "=", scope.constant(`${role}Id`, lookup)];
    }
    case "unlisted":
      return [scope.call("account", `"${role}"`, id), "=", "undefined"];
  }
}

export function testCode(scope: Scope, test: Test): Condition | Relation {
  switch (test.kind) {
    case "glob":
      return globCondition(scope, test);
    case "matches": {
      const matcher = matcherCode(scope, test.regex, test.subject === "name" ? 255 : 4096);
      const found = `${matcher}.test(${subjectCode(scope, test.subject)})`;
      return test.subject === "path" ? all(["entry.depth > 0", found]) : found;
    }
    case "type":
      return typeCondition(test.types);
    case "leadsTo": {
      const letters = test.types.flatMap((type) => (type === "link" ? [] : [LETTERS[type]]));
      return `"${letters.join("")}".includes(${scope.call("finalType", "entry")})`;
    }
    case "hidden":
      return scope.call("isHidden", "entry");
    case "empty":
      return scope.isRehearsing
        ? scope.rehearse("isEmpty", "entry")
        : scope.call("isEmpty", "entry");
    case "broken":
      return [scope.call("finalType", "entry"), "=", '"l"'];
    case "compare": {
      const amount = (test.measure === "size" ? quantityCode : amountCode)(scope, test.amount);
      return [measureCode(scope, test.measure), test.operator, amount];
    }
    case "within": {
      const cutoff = scope.constant(
        "cutoff",
        `Date.now() - ${quantityCode(scope, test.seconds, 1000)}`,
      );
      return [timeCode(scope, test.stamp), ">", cutoff];
    }
    case "since":
      return [timeCode(scope, test.stamp), ">=", momentCode(scope, test.moment)];
    case "relativeAge": {
      const reference = scope.constant(
        "reference",
        scope.call("modifiedMs", "search", pathCode(scope, test.file)),
      );
      return [timeCode(scope, test.stamp), test.relation === "newer" ? ">" : "<", reference];
    }
    case "sameAs": {
      const original = scope.constant(
        "original",
        scope.call("identity", "search", pathCode(scope, test.file)),
      );
      scope.read("inode");
      return scope.call("isSameFile", "entry", original);
    }
    case "ownedBy":
      return ownerRelation(scope, test);
    case "mode":
      return modeRelation(scope, test);
    case "access":
      return scope.call("permits", "entry", `"${ACCESS[test.permission]}"`);
    case "exists": {
      const path = pathTemplateCode(scope, test.path);
      return scope.isRehearsing
        ? scope.rehearse("exists", "entry", path)
        : scope.call("exists", "entry", path);
    }
    case "contains":
      return containsCondition(scope, test.needle);
  }
}
