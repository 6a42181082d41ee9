// The bind groups of shaders' own variables, made once for each state that a pass finds its pairs in.

import { GpuImage } from "./image.js";
import { cached } from "./util.js";

/** @import { Store } from "./store.js" */
/** @import { Bind } from "./types.js" */

const FIRST_UNIFORM_BYTES = 1 << 16;

export class Bindings {
  #device;
  #store;
  #uniforms;
  /** @type {Map<Bind[], Map<string, GPUBindGroup>>} */
  #groups = new Map();

  /**
   * @param {GPUDevice} device
   * @param {Store} store
   */
  constructor(device, store) {
    this.#device = device;
    this.#store = store;
    this.#uniforms = this.#makeUniformBuffer(FIRST_UNIFORM_BYTES);
  }

  /** Call when the store has changed. */
  forget() {
    this.#groups.clear();
  }

  /**
   * Call before `group`, since the buffer may have to grow.
   * @param {ArrayBuffer} bytes
   */
  writeUniforms(bytes) {
    if (bytes.byteLength > this.#uniforms.size) {
      this.#uniforms.destroy();
      this.#uniforms = this.#makeUniformBuffer(2 * bytes.byteLength);
      this.forget();
    }
    this.#device.queue.writeBuffer(this.#uniforms, 0, bytes);
  }

  /**
   * @param {Bind[]} binds
   * @param {GPUBindGroupLayout} layout
   * @returns {GPUBindGroup}
   */
  group(binds, layout) {
    let sides = "";
    for (const bind of binds) {
      if (bind.kind === "latest" || bind.kind === "next") {
        sides += this.#store.target(bind.row).front;
      }
    }
    const bySides = cached(this.#groups, binds, () => new Map());
    return cached(bySides, sides, () => {
      const entries = binds.map((bind, binding) => ({ binding, resource: this.#resource(bind) }));
      return this.#device.createBindGroup({ layout, entries });
    });
  }

  /**
   * @param {Bind} bind
   * @returns {GPUBindingResource}
   */
  #resource(bind) {
    const store = this.#store;
    switch (bind.kind) {
      case "uniforms":
        // The block's place is a dynamic offset.
        return { buffer: this.#uniforms, size: bind.bytes };
      case "empty":
        return new GpuImage(this.#device, "zeros", bind.image).view;
      case "sampler":
        return this.#device.createSampler(bind.sampler);
      case "texture":
      case "latest":
        return store.image(bind.row).view;
      case "next":
        return store.target(bind.row).next.plane();
      case "buffer":
        return { buffer: store.buffer(bind.row) };
      case "vertices":
        return { buffer: store.mesh(bind.row).vertices };
      case "indices":
        return { buffer: store.mesh(bind.row).indices };
    }
  }

  /**
   * @param {number} size
   * @returns {GPUBuffer}
   */
  #makeUniformBuffer(size) {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    return this.#device.createBuffer({ label: "uniforms", size, usage });
  }
}
