// A texture with the views that passes and blits need.

import { cached } from "./util.js";

/** @import { ImageSpec, Pair } from "./types.js" */

export class GpuImage {
  /** @type {Map<number, GPUTextureView>} */
  #planes = new Map();

  /**
   * It holds zeros, or for depth the far plane.
   * @param {GPUDevice} device
   * @param {string} label
   * @param {ImageSpec} spec
   */
  constructor(device, label, spec) {
    this.size = spec.size;
    this.format = spec.format;
    this.faces = spec.cube ? 6 : 1;
    this.levels = spec.mipmaps ? Math.floor(Math.log2(Math.max(...spec.size))) + 1 : 1;
    this.samples = spec.samples ?? 1;
    this.isDepth = spec.format.startsWith("depth");
    this.isInteger = spec.format.endsWith("uint");

    let usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
    if (this.samples === 1 && !this.isDepth) {
      usage |= GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
    }
    if (spec.storage) {
      usage |= GPUTextureUsage.STORAGE_BINDING;
    }
    /** @type {number[]} */
    this.extent = [...spec.size, this.faces];
    this.texture = device.createTexture({
      label,
      size: this.extent,
      mipLevelCount: this.levels,
      sampleCount: this.samples,
      format: spec.format,
      usage,
    });
    /** Every face and level, for sampling. */
    this.view = this.texture.createView({ dimension: spec.cube ? "cube" : "2d" });

    if (this.isDepth) {
      this.#clearDepth(device);
    }
  }

  /**
   * One level of one face.
   * @param {number} face
   * @param {number} level
   * @returns {GPUTextureView}
   */
  plane(face = 0, level = 0) {
    return cached(this.#planes, face * this.levels + level, () =>
      this.texture.createView({
        dimension: "2d",
        baseArrayLayer: face,
        arrayLayerCount: 1,
        baseMipLevel: level,
        mipLevelCount: 1,
      }),
    );
  }

  /**
   * A cube's faces are shown three across and two down.
   * @returns {Pair}
   */
  shownSize() {
    const [width, height] = this.size;
    return this.faces === 6 ? [3 * width, 2 * height] : [width, height];
  }

  /** @param {GPUDevice} device */
  #clearDepth(device) {
    const encoder = device.createCommandEncoder();
    for (let face = 0; face < this.faces; face++) {
      const depthStencilAttachment = depthAttachment(this.plane(face), true);
      encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment }).end();
    }
    device.queue.submit([encoder.finish()]);
  }
}

/**
 * @param {GPUTextureView} view
 * @param {number[] | null} clear Null keeps what it holds.
 * @returns {GPURenderPassColorAttachment}
 */
export function colorAttachment(view, clear) {
  return {
    view,
    clearValue: clear ?? undefined,
    loadOp: clear ? "clear" : "load",
    storeOp: "store",
  };
}

/**
 * @param {GPUTextureView} view
 * @param {boolean} clears
 * @returns {GPURenderPassDepthStencilAttachment}
 */
export function depthAttachment(view, clears) {
  return {
    view,
    depthClearValue: 1,
    depthLoadOp: clears ? "clear" : "load",
    depthStoreOp: "store",
  };
}
