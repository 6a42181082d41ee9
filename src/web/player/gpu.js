// Gets a device, with the optional features that glisten uses where they exist.

import { Blitter } from "./blit.js";

/** @import { Program } from "./types.js" */

/**
 * @typedef {object} Gpu
 * @property {GPUDevice} device
 * @property {Blitter} blitter
 * @property {boolean} filtersFloat32
 * @property {boolean} blendsFloat32
 * @property {boolean} isSoftware
 */

/** @type {GPUFeatureName[]} */
const OPTIONAL_FEATURES = ["float32-filterable", "float32-blendable"];

/**
 * Its errors are written for the visitor.
 * @param {Program} program
 * @returns {Promise<Gpu>}
 */
export async function openGpu(program) {
  if (!isSecureContext) {
    throw new Error("It needs WebGPU, which browsers allow only over https or from a file.");
  }
  if (!navigator.gpu) {
    throw new Error("It needs WebGPU, which this browser does not have.");
  }
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) {
    throw new Error("It needs WebGPU, which is switched off in this browser or for this GPU.");
  }

  const device = await adapter.requestDevice({
    requiredFeatures: OPTIONAL_FEATURES.filter((feature) => adapter.features.has(feature)),
    requiredLimits: { maxTextureDimension2D: adapter.limits.maxTextureDimension2D },
  });
  return {
    device,
    blitter: new Blitter(device, program.blitShaders),
    filtersFloat32: device.features.has("float32-filterable"),
    blendsFloat32: device.features.has("float32-blendable"),
    isSoftware: Boolean(adapter.info?.isFallbackAdapter),
  };
}
