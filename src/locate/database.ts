import { encode } from "../../targets/typescript/runtime/bytes.ts";

/** The largest count that two bytes hold. Sharing less than is possible is always allowed. */
const LONGEST_SHARE = 0x7fff;
const LONG_COUNT = 0x80;

const HEADER = "\0LOCATE02\0";
const BATCH = 4096;

/** Front-codes paths as LOCATE02 does: each record says how much it shares with the one before. */
class PathEncoder {
  #previous: Buffer = Buffer.alloc(0);
  #shared = 0;

  /** The next records. No path may hold a NUL. */
  encode(paths: readonly Buffer[]): Buffer {
    const records = Buffer.allocUnsafe(paths.reduce((size, path) => size + path.length + 4, 0));
    let size = 0;
    for (const path of paths) {
      const most = Math.min(path.length, this.#previous.length, LONGEST_SHARE);
      let shared = 0;
      while (shared < most && path[shared] === this.#previous[shared]) shared++;
      const change = shared - this.#shared;
      size =
        Math.abs(change) <= 127
          ? records.writeInt8(change, size)
          : records.writeInt16BE(change, records.writeUInt8(LONG_COUNT, size));
      size = records.writeUInt8(0, size + path.copy(records, size, shared));
      this.#previous = path;
      this.#shared = shared;
    }
    return Buffer.from(records.subarray(0, size));
  }
}

/** The bytes of a LOCATE02 database of these paths. */
export async function buildDatabase(
  paths: AsyncIterable<string> | Iterable<string>,
  onProgress?: (count: number) => void,
): Promise<Buffer> {
  const encoder = new PathEncoder();
  const pieces: Buffer[] = [Buffer.from(HEADER)];
  const batch: Buffer[] = [];
  let count = 0;
  for await (const path of paths) {
    batch.push(encode(path));
    if (count++ % BATCH > 0) continue;
    pieces.push(encoder.encode(batch.splice(0)));
    onProgress?.(count);
  }
  return Buffer.concat([...pieces, encoder.encode(batch)]);
}
