// For `#size=160x90&time=2&frames=3`: draws just what `glisten render` would, and stops.

import { parseNumbers } from "./address.js";
import { openGpu } from "./gpu.js";
import { Input } from "./input.js";
import { Renderer } from "./renderer.js";
import { SceneMaker } from "./scene.js";
import { Settings } from "./settings.js";

/** @import { Viewport } from "./viewport.js" */
/** @import { Pair, Program } from "./types.js" */

const EXACT_FPS = 60;
/** @type {Pair} */
const DEFAULT_SIZE = [960, 540];

/**
 * @param {Map<string, string>} address
 * @returns {boolean}
 */
export function asksForExactFrames(address) {
  return address.has("size") || address.has("frames");
}

/**
 * @param {Program} program
 * @param {Viewport} viewport
 * @param {Map<string, string>} address
 */
export async function drawExactFrames(program, viewport, address) {
  const { size, start, frames } = readJob(program, address);
  const gpu = await openGpu(program);
  const { device } = gpu;
  if (Math.max(...size) > device.limits.maxTextureDimension2D) {
    throw new Error(`${size.join("x")} is too large for this GPU.`);
  }
  /** @type {string | null} */
  let loss = null;
  device.lost.then(({ message }) => (loss = `The GPU was lost: ${message}`));

  const selection = new Settings(program, address).selection();
  const scene = await new SceneMaker(gpu, program).sceneFor(selection);
  device.pushErrorScope("out-of-memory");
  device.pushErrorScope("validation");
  const renderer = new Renderer(gpu, program, scene, selection.values, Infinity);
  renderer.setView(viewport.viewOf(size, 1));

  const input = new Input(program, parseNumbers(address.get("orbit"), 3));
  for (let index = 0; index < frames; index++) {
    renderer.draw({ time: start + index / EXACT_FPS, delta: 1 / EXACT_FPS, index }, input);
    await device.queue.onSubmittedWorkDone();
  }
  viewport.connect(device);
  viewport.present(renderer, size);

  const errors = await Promise.all([device.popErrorScope(), device.popErrorScope()]);
  await device.queue.onSubmittedWorkDone();
  const fault = loss ?? errors.find(Boolean)?.message ?? (await renderer.findFault());
  if (fault) {
    throw new Error(fault);
  }
}

/**
 * @param {Program} program
 * @param {Map<string, string>} address
 * @returns {{size: Pair, start: number, frames: number}}
 */
function readJob({ start, designedSize }, address) {
  const usualSize = start?.size ?? designedSize ?? DEFAULT_SIZE;
  const size = address.get("size")?.split(/[x×]/i).map(Number) ?? usualSize;
  const time = Number(address.get("time") ?? start?.time ?? 0);
  const frames = Number(address.get("frames") ?? 1);

  const isCount = (/** @type {number} */ number) => Number.isInteger(number) && number > 0;
  if (size.length !== 2 || ![...size, frames].every(isCount) || !Number.isFinite(time)) {
    throw new Error("The address should end like this: #size=160x90&time=2&frames=3");
  }
  return { size: [size[0], size[1]], start: time, frames };
}
