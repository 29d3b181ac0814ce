// Whether the names that a find prints can be expected to hold no spaces or quotes.
import type { FindNode, PlacedFind } from "../../reader/index.ts";
import type { Script } from "../script.ts";
import { removes } from "./effects.ts";
import { isNamed, NAME_TESTS, PATH_TESTS } from "./expression.ts";

/** The kernel and the package manager choose the names in these folders. */
const SYSTEM_FOLDER =
  /^(?:\$[A-Z_]*(?:ROOT(?:FS|_?DIR)|SYSROOT|CHROOT|DESTDIR|BUILD_ROOT)[A-Z_]*\/?|\/)(?:proc|sys|dev|boot|etc|s?bin|lib[\w*]*|usr\/(?:local\/)?(?:s?bin|lib\w*|include|share))(?:\/|$)/;

/** Here programs choose them, at times after what a user has typed. */
const SERVICE_FOLDER = /^\/(?:run|var\/(?:log|lib|run|cache))(?:\/|$)/;

/** Every entry that passes has one of a few names that are written out. */
export function spellsOutNames(node: FindNode | undefined): boolean {
  if (node?.kind === "group") return spellsOutNames(node.body);
  if (node?.kind === "and") return node.operands.some(spellsOutNames);
  if (node?.kind === "or") return node.operands.every(spellsOutNames);
  const pattern = isNamed(node, ...NAME_TESTS, ...PATH_TESTS) ? node.args[0]?.value : undefined;
  return /(?:^|\/)[\w.+-]+$/.test(pattern ?? "");
}

/**
 * `user` is the shell text that gets the names. A name that is written out can still lie in a folder
 * with a space, and a service can make such a name. Both are rare, so they count only in a removal.
 */
export function hasPlainNames(find: PlacedFind, script: Script, user: string): boolean {
  const { starts, expression } = find;
  const isDestructive = removes(user);
  const allStart = (folder: RegExp) =>
    starts.length > 0 &&
    starts.every((start) => folder.test(script.variables.pathOf(start.source)));
  if (allStart(SYSTEM_FOLDER)) return true;
  const signs = [spellsOutNames(expression), allStart(SERVICE_FOLDER)];
  return isDestructive ? signs.every(Boolean) : signs.includes(true) || listsOwnFiles(find, script);
}

/** A build lists the project's own files, whose names its maintainers choose. */
const listsOwnFiles = ({ starts }: PlacedFind, { facts, variables }: Script): boolean =>
  facts.isBuildStep === true &&
  !starts.some((start) => /^(?:[/~]|\$HOME\b)/.test(variables.pathOf(start.source)));
