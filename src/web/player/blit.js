// Draws one texture into another: for the canvas, mipmaps, resizes and multisampled depth.

import { colorAttachment, depthAttachment } from "./image.js";
import { cached } from "./util.js";

/** @import { GpuImage } from "./image.js" */

/** @typedef {"nearest" | "resample" | "unconverted" | "depth"} Filtering A function of the shader. */

const TRANSPARENT = [0, 0, 0, 0];
/** The places of the shaders in the program. */
const FLOAT_INPUT = 0;
const INTEGER_INPUT = 1;
const MULTISAMPLED_INPUT = 2;

export class Blitter {
  #device;
  #shaders;
  #inputLayouts;
  #optionsLayout;
  /** @type {Map<string, GPURenderPipeline>} */
  #pipelines = new Map();
  /** @type {Map<string, GPUBindGroup>} */
  #optionGroups = new Map();
  /** @type {WeakMap<GPUTextureView, GPUBindGroup>} */
  #inputGroups = new WeakMap();

  /**
   * @param {GPUDevice} device
   * @param {string[]} shaders
   */
  constructor(device, shaders) {
    this.#device = device;
    this.#shaders = shaders;

    const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    const layoutOf = (/** @type {object} */ type) =>
      device.createBindGroupLayout({ entries: [{ binding: 0, visibility, ...type }] });
    this.#optionsLayout = layoutOf({ buffer: {} });
    this.#inputLayouts = [
      layoutOf({ texture: { sampleType: "unfilterable-float" } }),
      layoutOf({ texture: { sampleType: "uint" } }),
      layoutOf({ texture: { sampleType: "unfilterable-float", multisampled: true } }),
    ];
  }

  /**
   * As a person expects to see it: opaque, and grey if it has one channel.
   * @param {GPUCommandEncoder} encoder
   * @param {GpuImage} image
   * @param {GPUTexture} output
   */
  show(encoder, image, output) {
    const [width, height] = image.shownSize();
    const filtering = width === output.width && height === output.height ? "nearest" : "resample";
    const isGrey = /^(r\d|depth)/.test(image.format);

    const colorAttachments = [colorAttachment(output.createView(), TRANSPARENT)];
    const pass = encoder.beginRenderPass({ label: "canvas", colorAttachments });
    pass.setBindGroup(1, this.#options({ isCube: image.faces === 6, isGrey, isOpaque: true }));
    for (let face = 0; face < image.faces; face++) {
      this.#bindInput(pass, image, image.plane(face), filtering, output.format);
      pass.draw(4, 1, 4 * face);
    }
    pass.end();
  }

  /**
   * @param {GPUCommandEncoder} encoder
   * @param {GpuImage} image
   */
  makeMipmaps(encoder, image) {
    for (let face = 0; face < image.faces; face++) {
      for (let level = 1; level < image.levels; level++) {
        const colorAttachments = [colorAttachment(image.plane(face, level), TRANSPARENT)];
        const pass = encoder.beginRenderPass({ colorAttachments });
        this.#bindInput(pass, image, image.plane(face, level - 1), "resample", image.format);
        this.#drawExactly(pass);
      }
    }
  }

  /**
   * Carries contents over to an image of another size or format.
   * @param {GPUCommandEncoder} encoder
   * @param {GpuImage} from
   * @param {GpuImage} to
   */
  carryOver(encoder, from, to) {
    const isSameSize = from.size.join() === to.size.join();
    const filtering = to.isInteger || isSameSize ? "unconverted" : "resample";
    for (let face = 0; face < to.faces; face++) {
      const colorAttachments = [colorAttachment(to.plane(face), TRANSPARENT)];
      const pass = encoder.beginRenderPass({ colorAttachments });
      this.#bindInput(pass, from, from.plane(face), filtering, to.format);
      this.#drawExactly(pass);
    }
    this.makeMipmaps(encoder, to);
  }

  /**
   * Copies the first sample, since WebGPU resolves only colour.
   * @param {GPUCommandEncoder} encoder
   * @param {GpuImage} from
   * @param {GpuImage} to
   */
  resolveDepth(encoder, from, to) {
    const depthStencilAttachment = depthAttachment(to.plane(), true);
    const pass = encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment });
    this.#bindInput(pass, from, from.plane(), "depth", to.format);
    this.#drawExactly(pass);
  }

  /** @param {GPURenderPassEncoder} pass */
  #drawExactly(pass) {
    pass.setBindGroup(1, this.#options({ isCube: false, isGrey: false, isOpaque: false }));
    pass.draw(4);
    pass.end();
  }

  /**
   * @param {GPURenderPassEncoder} pass
   * @param {GpuImage} image
   * @param {GPUTextureView} plane
   * @param {Filtering} filtering
   * @param {GPUTextureFormat} format Of the output.
   */
  #bindInput(pass, image, plane, filtering, format) {
    const input = inputKindOf(image);
    const makePipeline = () => this.#makePipeline(input, filtering, format);
    pass.setPipeline(cached(this.#pipelines, `${input} ${filtering} ${format}`, makePipeline));

    let group = this.#inputGroups.get(plane);
    if (!group) {
      const entries = [{ binding: 0, resource: plane }];
      group = this.#device.createBindGroup({ layout: this.#inputLayouts[input], entries });
      this.#inputGroups.set(plane, group);
    }
    pass.setBindGroup(0, group);
  }

  /**
   * @param {number} input
   * @param {Filtering} filtering
   * @param {GPUTextureFormat} format
   * @returns {GPURenderPipeline}
   */
  #makePipeline(input, filtering, format) {
    const device = this.#device;
    const module = device.createShaderModule({ label: "blit", code: this.#shaders[input] });
    const bindGroupLayouts = [this.#inputLayouts[input], this.#optionsLayout];
    const isDepth = filtering === "depth";
    return device.createRenderPipeline({
      label: "blit",
      layout: device.createPipelineLayout({ bindGroupLayouts }),
      vertex: { module },
      fragment: { module, entryPoint: filtering, targets: isDepth ? [] : [{ format }] },
      primitive: { topology: "triangle-strip" },
      depthStencil: isDepth
        ? { format, depthWriteEnabled: true, depthCompare: "always" }
        : undefined,
    });
  }

  /**
   * Fills the shader's `BlitOptions`.
   * @param {{isCube: boolean, isGrey: boolean, isOpaque: boolean}} options
   * @returns {GPUBindGroup}
   */
  #options({ isCube, isGrey, isOpaque }) {
    return cached(this.#optionGroups, `${isCube} ${isGrey} ${isOpaque}`, () => {
      const wholeOutput = [0, 0, 1, 1];
      const cells = isCube ? [3, 2] : [1, 1];
      const gain = 1;

      const words = new Uint32Array(12);
      const floats = new Float32Array(words.buffer);
      floats.set(wholeOutput, 0);
      words.set(cells, 4);
      words[6] = Number(isGrey);
      floats[7] = gain;
      words[9] = Number(isOpaque);

      const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
      const buffer = this.#device.createBuffer({ size: words.byteLength, usage });
      this.#device.queue.writeBuffer(buffer, 0, words);
      const entries = [{ binding: 0, resource: { buffer } }];
      return this.#device.createBindGroup({ layout: this.#optionsLayout, entries });
    });
  }
}

/**
 * @param {GpuImage} image
 * @returns {number}
 */
function inputKindOf(image) {
  if (image.samples > 1) {
    return MULTISAMPLED_INPUT;
  }
  return image.isInteger ? INTEGER_INPUT : FLOAT_INPUT;
}
