// Fills a pass's uniform blocks, field by field.

/** @import { Input } from "./input.js" */
/** @import { Run } from "./schedule.js" */
/** @import { MeshAsset, NumberKind, Pair, Pass } from "./types.js" */

/**
 * @typedef {object} FrameValues What is the same for every run of a frame.
 * @property {Input} input
 * @property {number[][]} controls
 * @property {Record<string, number[]>} camera
 * @property {number} scale
 */

/**
 * @typedef {object} Invocation One draw or dispatch.
 * @property {Pass} pass
 * @property {Run} run
 * @property {number} face
 * @property {Pair} resolution
 * @property {MeshAsset | null} bounds
 * @property {number} uniformsAt
 */

const UNSIGNED_FIELDS = new Set(["index", "buttons", "clicks", "run", "runs", "face", "keys"]);
const LARGEST_FRACTION = 1 - 2 ** -24;

/**
 * @param {DataView} bytes The frame's uniform buffer.
 * @param {Invocation} invocation
 * @param {FrameValues} frame
 */
export function writeUniforms(bytes, invocation, frame) {
  for (const field of invocation.pass.uniforms.fields) {
    const at = invocation.uniformsAt + field.at;
    if (field.kind === "supplied") {
      putNumbers(bytes, at, kindOfSupplied(field.name), supply(field.name, invocation, frame));
      continue;
    }
    const value =
      field.kind === "control"
        ? frame.controls[field.control]
        : field.values[invocation.run.number % field.values.length];
    putNumbers(bytes, at, field.number, value.slice(0, field.components));
  }
}

/**
 * @param {string} name
 * @returns {NumberKind}
 */
function kindOfSupplied(name) {
  if (name === "seconds") {
    return "i32";
  }
  return UNSIGNED_FIELDS.has(name) ? "u32" : "f32";
}

/**
 * A field of `frame`, `camera` or `mesh`.
 * @param {string} name
 * @param {Invocation} invocation
 * @param {FrameValues} frame
 * @returns {number[]}
 */
function supply(name, { pass, run, face, resolution, bounds }, { input, camera, scale }) {
  const { time, delta, index } = run.moment;
  switch (name) {
    case "time":
      return [time];
    case "seconds":
      return [Math.floor(time)];
    case "fraction":
      return [Math.min(time - Math.floor(time), LARGEST_FRACTION)];
    case "delta":
      return [delta];
    case "index":
      return [index];
    case "date":
      return input.date ?? [2000, 0, 1, time];
    case "scale":
      return [scale];
    case "resolution":
      return resolution;
    case "run":
      return [run.number];
    case "runs":
      return [pass.runs];
    case "face":
      return [face];
    case "mouse":
    case "press":
    case "drag":
    case "keys":
      return input[name];
    case "grip":
      return input.grip ?? [-1, -1];
    case "buttons":
    case "clicks":
    case "wheel":
      return [input[name]];
    case "meshMin":
      return bounds?.min ?? [];
    case "meshMax":
      return bounds?.max ?? [];
    case "meshCenter":
      return bounds?.center ?? [];
    case "meshRadius":
      return [bounds?.radius ?? 0];
    default:
      return camera[name];
  }
}

/**
 * @param {DataView} bytes
 * @param {number} at
 * @param {NumberKind} kind
 * @param {number[]} numbers
 */
function putNumbers(bytes, at, kind, numbers) {
  for (const [index, number] of numbers.entries()) {
    if (kind === "f32") {
      bytes.setFloat32(at + 4 * index, number, true);
    } else {
      // Both kinds of whole number have the same bits.
      bytes.setUint32(at + 4 * index, number, true);
    }
  }
}
