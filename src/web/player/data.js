// Reads what glisten has stored in the page.

/** @import { Packed, Program } from "./types.js" */

/**
 * @param {string} id
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function storedBytes(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    bytes[index] = text.charCodeAt(index);
  }
  return bytes;
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function inflate(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** @returns {Promise<Program>} */
export async function readProgram() {
  const json = await inflate(storedBytes("program"));
  return JSON.parse(new TextDecoder().decode(json));
}

/**
 * Each byte is stored as its difference from the one a stride earlier.
 * @param {Packed} packed
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function unpack({ blob, stride }) {
  const bytes = await inflate(storedBytes(`blob-${blob}`));
  for (let index = stride; index < bytes.length; index++) {
    bytes[index] += bytes[index - stride];
  }
  return bytes;
}
