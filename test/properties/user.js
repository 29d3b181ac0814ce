// Permissions mean nothing to root, so root runs a trial with locked entries as another user.
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { dirname } from "node:path";
import { scratch } from "../support/scratch.js";

/** As options of `spawn`. Empty if whoever runs the tests will do. */
export const GUEST = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};

const scratchRoot = dirname(scratch());

/** Lets the guest through a scratch folder, and gives that folder. */
export function letGuestIn(folder) {
  if (folder.startsWith(scratchRoot))
    for (const one of [folder, scratchRoot]) chmodSync(one, 0o711);
  return folder;
}

/** False where the guest may not start Node, as when that lies in root's home. */
export const canBeGuest = spawnSync(process.execPath, ["--version"], GUEST).status === 0;

export function asGuest(work) {
  if (!GUEST.uid) return work();
  process.setegid(GUEST.gid);
  process.seteuid(GUEST.uid);
  try {
    return work();
  } finally {
    process.seteuid(0);
    process.setegid(0);
  }
}
