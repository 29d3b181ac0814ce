import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { codeOf, systemError } from "./search.ts";

export type Role = "owner" | "group";

export interface Account {
  readonly name: string;
  readonly id: number;
}

export const knownAccounts = new Map<string, Account | undefined>();

/** Asks the system, so that directory services count too. */
export function lookUpAccount(role: Role, key: string | number): Account | undefined {
  const ask = (program: string, ...words: string[]) => {
    const { error, signal, stdout } = spawnSync(`/usr/bin/${program}`, [...words, String(key)]);
    // A system without the program has only the accounts in /etc.
    if (signal || (error && codeOf(error) !== "ENOENT"))
      throw systemError("EIO", `cannot look up the ${role} ${key}: ${program} failed`);
    return stdout?.toString() ?? "";
  };
  const [kind, table, field] =
    role === "owner" ? ["user", "passwd", "uid"] : ["group", "group", "gid"];
  const [, name, id] =
    (process.platform === "darwin"
      ? new RegExp(`^name: (.*)[^]*?^${field}: (-?\\d+)`, "m").exec(
          ask("dscacheutil", "-q", kind, "-a", typeof key === "number" ? field : "name"),
        )
      : /^([^:]+):[^:]*:(\d+)/.exec(ask("getent", table))) ?? [];
  return name === undefined ? undefined : { name, id: Number(id) >>> 0 };
}

/** Most accounts are in /etc, which is quicker to read. */
export function localAccount(role: Role, key: string | number): Account | undefined {
  const file = role === "owner" ? "/etc/passwd" : "/etc/group";
  const table = existsSync(file) ? readFileSync(file, "utf8") : "";
  for (const [, name = "", digits] of table.matchAll(/^([^#:\n][^:\n]*):[^:\n]*:(-?\d+):/gm)) {
    const id = Number(digits) >>> 0;
    if (key === name || key === id) return { name, id };
  }
  return undefined;
}

export function account(role: Role, key: string | number): Account | undefined {
  const label = `${role} ${typeof key} ${key}`;
  if (!knownAccounts.has(label)) {
    const isOption = String(key).startsWith("-");
    knownAccounts.set(
      label,
      localAccount(role, key) ?? (isOption ? undefined : lookUpAccount(role, key)),
    );
  }
  return knownAccounts.get(label);
}

export function accountName(role: Role, id: number): string {
  return account(role, id)?.name ?? String(id);
}

export function accountId(role: Role, name: string): number {
  const id = /^\d+$/.test(name) ? Number(name) : account(role, name)?.id;
  if (id === undefined)
    throw new Error(`there is no ${role === "owner" ? "user" : role} named ${name}`);
  return id;
}
