// Makes a stage ready to draw: compiles its passes, and uploads its textures and meshes.

import { uploadBuffer, uploadMesh, uploadTexture } from "./assets.js";
import { cached } from "./util.js";

/** @import { GpuMesh } from "./assets.js" */
/** @import { Gpu } from "./gpu.js" */
/** @import { GpuImage } from "./image.js" */
/** @import { Selection } from "./settings.js" */
/** @import { Pass, Program, Row, Stage } from "./types.js" */

/**
 * @typedef {object} Scene
 * @property {Stage} stage
 * @property {Compiled[]} passes
 * @property {Map<Row, number>} assetNumbers
 * @property {Map<Row, GpuImage | GpuMesh>} assets
 */

/**
 * @typedef {object} Compiled
 * @property {GPURenderPipeline | GPUComputePipeline} pipeline
 * @property {GPUBindGroupLayout} layout
 * @property {GPUBindGroupLayout} hostLayout
 * @property {(GPUBuffer | null)[]} hostBuffers
 */

/** Scenes share whatever is the same in them, so going back to a look costs nothing. */
export class SceneMaker {
  #gpu;
  #program;
  /** @type {Map<string, Promise<Scene>>} */
  #scenes = new Map();
  /** @type {Map<string, Promise<Compiled>>} */
  #compiled = new Map();
  /** @type {Map<number, Promise<GpuImage | GpuMesh>>} */
  #assets = new Map();

  /**
   * @param {Gpu} gpu
   * @param {Program} program
   */
  constructor(gpu, program) {
    this.#gpu = gpu;
    this.#program = program;
  }

  /**
   * @param {Selection} selection
   * @returns {Promise<Scene>}
   */
  sceneFor({ look, files }) {
    const stage = this.#gpu.filtersFloat32 ? look.stage : look.plainStage;
    const key = JSON.stringify([stage, ...files]);
    return cached(this.#scenes, key, () => this.#make(this.#program.stages[stage], files));
  }

  /**
   * @param {Stage} stage
   * @param {Map<string, number>} files
   * @returns {Promise<Scene>}
   */
  async #make(stage, files) {
    const assetNumbers = new Map();
    const assets = new Map();
    const uploads = stage.resources.map(async (resource, row) => {
      if (resource.kind === "asset") {
        const number = files.get(resource.name) ?? resource.asset;
        assetNumbers.set(row, number);
        assets.set(row, await this.#upload(resource.name, number));
      }
    });
    const compiling = stage.passes.map((pass) => {
      const state = pass.work.kind === "draw" ? pass.work.state : null;
      const key = JSON.stringify([pass.shader, pass.layout, pass.hostBuffers, state]);
      return cached(this.#compiled, key, () => this.#compile(pass));
    });

    const [passes] = await Promise.all([Promise.all(compiling), Promise.all(uploads)]);
    return { stage, passes, assetNumbers, assets };
  }

  /**
   * @param {string} label
   * @param {number} number
   * @returns {Promise<GpuImage | GpuMesh>}
   */
  #upload(label, number) {
    const asset = this.#program.assets[number];
    return cached(this.#assets, number, async () =>
      asset.kind === "mesh"
        ? uploadMesh(this.#gpu.device, asset)
        : uploadTexture(this.#gpu, label, asset),
    );
  }

  /**
   * @param {Pass} pass
   * @returns {Promise<Compiled>}
   */
  async #compile(pass) {
    const { device } = this.#gpu;
    this.#checkBlending(pass);
    const code = this.#program.shaders[pass.shader];
    const module = device.createShaderModule({ label: pass.name, code });
    const layout = device.createBindGroupLayout({ entries: pass.layout });
    const hostLayout = device.createBindGroupLayout({ entries: pass.hostLayout });

    let pipeline;
    try {
      const whole = device.createPipelineLayout({ bindGroupLayouts: [layout, hostLayout] });
      pipeline = await this.#createPipeline(pass, module, whole);
    } catch (error) {
      const { messages } = await module.getCompilationInfo();
      const cause = messages.find((message) => message.type === "error") ?? error;
      const why = /** @type {Error} */ (cause).message.split("\n")[0];
      throw new Error(`This browser refused the pass “${pass.name}”: ${why}`, { cause: error });
    }

    const uploads = pass.hostBuffers.map((packed) => packed && uploadBuffer(device, packed));
    return { pipeline, layout, hostLayout, hostBuffers: await Promise.all(uploads) };
  }

  /** @param {Pass} pass */
  #checkBlending({ name, work }) {
    const targets = work.kind === "draw" ? work.state.targets : [];
    const needsIt = targets.some((target) => target.blend && target.format.endsWith("32float"));
    if (needsIt && !this.#gpu.blendsFloat32) {
      throw new Error(`The pass “${name}” blends 32-bit floats, which this GPU cannot do.`);
    }
  }

  /**
   * @param {Pass} pass
   * @param {GPUShaderModule} module
   * @param {GPUPipelineLayout} layout
   * @returns {Promise<GPURenderPipeline | GPUComputePipeline>}
   */
  #createPipeline({ name: label, work }, module, layout) {
    const { device } = this.#gpu;
    if (work.kind === "dispatch") {
      return device.createComputePipelineAsync({ label, layout, compute: { module } });
    }

    const { state } = work;
    const vertexModule = state.hasOwnVertexStage
      ? module
      : device.createShaderModule({ code: this.#program.fullscreenShader });
    return device.createRenderPipelineAsync({
      label,
      layout,
      vertex: { module: vertexModule, buffers: state.buffers },
      fragment: state.hasFragmentStage ? { module, targets: state.targets } : undefined,
      primitive: state.primitive,
      depthStencil: state.depthStencil,
      multisample: state.multisample,
    });
  }
}
