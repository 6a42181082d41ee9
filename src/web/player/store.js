// The table of resources on the GPU. Targets and buffers are matched by name, so that their
// contents outlive a change of look or size.

import { GpuImage } from "./image.js";
import { clamp } from "./util.js";

/** @import { GpuMesh } from "./assets.js" */
/** @import { Gpu } from "./gpu.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Pair, Row, TargetResource } from "./types.js" */

export class GpuTarget {
  /** The side that was written last. */
  front = 0;

  /**
   * @param {GPUDevice} device
   * @param {TargetResource} resource
   * @param {Pair} size
   */
  constructor(device, resource, size) {
    const spec = { ...resource, size };
    const side = () => new GpuImage(device, resource.name, { ...spec, samples: 1 });
    this.sides = resource.pair ? [side(), side()] : [side()];
    /** Drawn into in place of a side, and then resolved to it. */
    this.multisampled =
      resource.samples > 1
        ? new GpuImage(device, resource.name, { ...spec, mipmaps: false })
        : null;
    /** Equal for targets that can stand for each other. */
    this.identity = JSON.stringify(spec);
  }

  get latest() {
    return this.sides[this.front];
  }

  get next() {
    return this.sides[(this.front + 1) % this.sides.length];
  }

  swap() {
    this.front = (this.front + 1) % this.sides.length;
  }

  destroy() {
    for (const image of [...this.sides, this.multisampled]) {
      image?.texture.destroy();
    }
  }
}

export class Store {
  #gpu;
  /** @type {(GpuTarget | GPUBuffer | GpuImage | GpuMesh | undefined)[]} */
  #rows = [];
  /** @type {Map<string, GpuTarget>} */
  #targets = new Map();
  /** @type {Map<string, GPUBuffer>} */
  #buffers = new Map();

  /** @param {Gpu} gpu */
  constructor(gpu) {
    this.#gpu = gpu;
  }

  /**
   * @param {Scene} scene
   * @param {Pair} picture
   */
  refit(scene, picture) {
    this.#rows = scene.stage.resources.map((resource, row) => {
      switch (resource.kind) {
        case "target":
          return this.#provideTarget(resource, picture);
        case "buffer":
          return this.#provideBuffer(resource.name, resource.bytes);
        default:
          return scene.assets.get(row);
      }
    });
  }

  /** Call `refit` next. */
  clear() {
    for (const owned of [...this.#targets.values(), ...this.#buffers.values()]) {
      owned.destroy();
    }
    this.#targets.clear();
    this.#buffers.clear();
  }

  /** @param {Row} row */
  target(row) {
    return /** @type {GpuTarget} */ (this.#rows[row]);
  }

  /** @param {Row} row */
  buffer(row) {
    return /** @type {GPUBuffer} */ (this.#rows[row]);
  }

  /** @param {Row} row */
  mesh(row) {
    return /** @type {GpuMesh} */ (this.#rows[row]);
  }

  /**
   * A texture, or what a target holds.
   * @param {Row} row
   * @returns {GpuImage}
   */
  image(row) {
    const found = this.#rows[row];
    return found instanceof GpuTarget ? found.latest : /** @type {GpuImage} */ (found);
  }

  /**
   * @param {TargetResource} resource
   * @param {Pair} picture
   * @returns {GpuTarget}
   */
  #provideTarget(resource, picture) {
    const { device, blitter } = this.#gpu;
    const size = sizeOfTarget(resource, picture, device.limits.maxTextureDimension2D);
    // One that nothing writes reads as zeros, while its contents wait for a look that does.
    const key = `${resource.written} ${resource.name}`;
    const old = this.#targets.get(key);
    if (old?.identity === JSON.stringify({ ...resource, size })) {
      return old;
    }

    const target = new GpuTarget(device, resource, size);
    if (old && canFill(old.latest, target.latest)) {
      const encoder = device.createCommandEncoder();
      blitter.carryOver(encoder, old.latest, target.latest);
      device.queue.submit([encoder.finish()]);
    }
    old?.destroy();
    this.#targets.set(key, target);
    return target;
  }

  /**
   * @param {string} name
   * @param {number} size
   * @returns {GPUBuffer}
   */
  #provideBuffer(name, size) {
    const { device } = this.#gpu;
    const old = this.#buffers.get(name);
    if (old?.size === size) {
      return old;
    }

    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ label: name, size, usage });
    if (old) {
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(old, 0, buffer, 0, Math.min(old.size, size));
      device.queue.submit([encoder.finish()]);
      old.destroy();
    }
    this.#buffers.set(name, buffer);
    return buffer;
  }
}

/**
 * @param {TargetResource} target
 * @param {Pair} picture
 * @param {number} longestSide
 * @returns {Pair}
 */
function sizeOfTarget({ size }, picture, longestSide) {
  const [width, height] =
    typeof size === "number" ? picture.map((side) => Math.round(side * size)) : size;
  return [clamp(width, 1, longestSide), clamp(height, 1, longestSide)];
}

/**
 * Whether one image's contents mean anything in the other.
 * @param {GpuImage} from
 * @param {GpuImage} to
 * @returns {boolean}
 */
function canFill(from, to) {
  return from.faces === to.faces && from.isInteger === to.isInteger && !from.isDepth && !to.isDepth;
}
