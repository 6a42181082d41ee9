// The buffers that glisten has added to shaders, and the loop guard's reports among them.

/** @import { Scene } from "./scene.js" */

/** The largest alignment that a device may ask of a binding. */
const REPORT_STRIDE = 256;

export class Reports {
  #device;
  #passes;
  /** A word for each pass, which is not zero once a loop in it has run out of iterations. */
  #words;

  /**
   * @param {GPUDevice} device
   * @param {Scene} scene
   */
  constructor(device, scene) {
    this.#device = device;
    this.#passes = scene.stage.passes;
    this.#words = device.createBuffer({
      label: "loop reports",
      size: REPORT_STRIDE * this.#passes.length,
      usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
    });

    /** The second bind group of each pass. */
    this.groups = scene.passes.map(({ hostLayout, hostBuffers }, index) => {
      const report = { buffer: this.#words, offset: index * REPORT_STRIDE, size: 4 };
      const entries = hostBuffers.map((buffer, binding) => ({
        binding,
        resource: buffer ? { buffer } : report,
      }));
      return device.createBindGroup({ layout: hostLayout, entries });
    });
  }

  /** Until then, a pass that has reported runs no loop. */
  clear() {
    this.#device.queue.writeBuffer(this.#words, 0, new ArrayBuffer(this.#words.size));
  }

  /** @returns {Promise<string | null>} The name of a pass with an endless loop, if there is one. */
  async read() {
    if (!this.#passes.some((pass) => pass.hostBuffers.includes(null))) {
      return null;
    }
    const { size } = this.#words;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const copy = this.#device.createBuffer({ size, usage });
    const encoder = this.#device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.#words, 0, copy, 0, size);
    this.#device.queue.submit([encoder.finish()]);

    await copy.mapAsync(GPUMapMode.READ);
    const words = new DataView(copy.getMappedRange());
    const blamed = this.#passes.find((_, index) => words.getUint32(index * REPORT_STRIDE) !== 0);
    copy.destroy();
    return blamed?.name ?? null;
  }
}
