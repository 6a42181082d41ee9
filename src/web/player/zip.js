// Reads the files of a bundle, which is a small zip that glisten wrote.

import { inflate } from "./data.js";

const END_RECORD_BYTES = 22;
const INDEX_ENTRY_BYTES = 46;
const FILE_HEADER_BYTES = 30;
const DEFLATED = 8;

/**
 * @param {Uint8Array<ArrayBuffer>} zip
 * @returns {Map<string, () => Promise<Uint8Array>>} For each name, a way to get its contents.
 */
export function zipEntries(zip) {
  const view = new DataView(zip.buffer);
  const short = (/** @type {number} */ at) => view.getUint16(at, true);
  const long = (/** @type {number} */ at) => view.getUint32(at, true);

  const end = zip.length - END_RECORD_BYTES;
  const count = short(end + 10);
  let entry = long(end + 16);

  const entries = new Map();
  for (let index = 0; index < count; index++) {
    const isDeflated = short(entry + 10) === DEFLATED;
    const size = long(entry + 20);
    const nameStart = entry + INDEX_ENTRY_BYTES;
    const nameEnd = nameStart + short(entry + 28);
    const header = long(entry + 42);

    const start = header + FILE_HEADER_BYTES + short(header + 26) + short(header + 28);
    const stored = zip.subarray(start, start + size);
    const name = new TextDecoder().decode(zip.subarray(nameStart, nameEnd));
    entries.set(name, async () => (isDeflated ? inflate(stored) : stored));

    entry = nameEnd + short(entry + 30) + short(entry + 32);
  }
  return entries;
}
