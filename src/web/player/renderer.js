// Draws frames of a scene, and shows its picture on a canvas.

import { Bindings } from "./bindings.js";
import { cameraValues } from "./camera.js";
import { colorAttachment, depthAttachment } from "./image.js";
import { Reports } from "./reports.js";
import { Scheduler } from "./schedule.js";
import { Store } from "./store.js";
import { writeUniforms } from "./uniforms.js";

/** @import { Gpu } from "./gpu.js" */
/** @import { Input } from "./input.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Run } from "./schedule.js" */
/** @import { GpuTarget } from "./store.js" */
/** @import { Chore, Dispatch, Draw, Moment, Pair, Pass, Program } from "./types.js" */
/** @import { Invocation } from "./uniforms.js" */

/**
 * @typedef {object} View
 * @property {Pair} size Of the picture, in pixels.
 * @property {number} scale What shaders get as `frame.scale`.
 * @property {number} widening Of the camera's view.
 */

/** Metal loses a device that holds too much unsubmitted work. */
const INVOCATIONS_PER_SUBMISSION = 64;

export class Renderer {
  #gpu;
  #program;
  #store;
  #bindings;
  #scheduler;
  #scene;
  #values;
  #reports;
  /** @type {View} */
  #view = { size: [1, 1], scale: 1, widening: 1 };
  #isStoreFitted = false;

  /**
   * @param {Gpu} gpu
   * @param {Program} program
   * @param {Scene} scene
   * @param {number[][]} values
   * @param {number} catchUp The most seconds of simulation that one frame makes up for.
   */
  constructor(gpu, program, scene, values, catchUp) {
    this.#gpu = gpu;
    this.#program = program;
    this.#store = new Store(gpu);
    this.#bindings = new Bindings(gpu.device, this.#store);
    this.#scheduler = new Scheduler(catchUp);
    this.#scene = scene;
    this.#values = values;
    this.#reports = new Reports(gpu.device, scene);
  }

  get stage() {
    return this.#scene.stage;
  }

  /**
   * @param {Scene} scene
   * @param {number[][]} values One for each of its stage's controls.
   */
  show(scene, values) {
    if (scene !== this.#scene) {
      this.#scene = scene;
      this.#reports = new Reports(this.#gpu.device, scene);
      this.#isStoreFitted = false;
    }
    this.#values = values;
    this.#reports.clear();
  }

  /** Starts every target and buffer afresh, and lets `once` passes run again. */
  reset() {
    this.#store.clear();
    this.#scheduler.reset();
    this.#isStoreFitted = false;
  }

  /** @param {View} view */
  setView(view) {
    if (view.size.join() !== this.#view.size.join()) {
      this.#isStoreFitted = false;
    }
    this.#view = view;
  }

  /** @returns {Promise<string | null>} What is wrong with the frames so far, for the visitor. */
  async findFault() {
    const pass = await this.#reports.read();
    return pass === null ? null : `A loop in the pass “${pass}” did not end.`;
  }

  /**
   * @param {Moment} moment
   * @param {Input} input
   */
  draw(moment, input) {
    const { device } = this.#gpu;
    if (!this.#isStoreFitted) {
      this.#store.refit(this.#scene, this.#view.size);
      this.#bindings.forget();
      this.#isStoreFitted = true;
    }
    const runs = this.#scheduler.runs(this.stage.passes, moment, (pass) =>
      this.#dependencies(pass),
    );
    const invocations = this.#invocations(runs);
    this.#fillUniforms(invocations, moment, input);

    for (let first = 0; first < invocations.length; first += INVOCATIONS_PER_SUBMISSION) {
      const encoder = device.createCommandEncoder();
      for (const invocation of invocations.slice(first, first + INVOCATIONS_PER_SUBMISSION)) {
        this.#invoke(encoder, invocation);
      }
      device.queue.submit([encoder.finish()]);
    }
  }

  /**
   * Call after `draw`. It differs from the view's where the displayed target has a size of its own.
   * @returns {Pair}
   */
  pictureSize() {
    const { display } = this.stage;
    return display === null ? this.#view.size : this.#store.image(display).shownSize();
  }

  /** @param {GPUCanvasContext} context */
  present(context) {
    const { device, blitter } = this.#gpu;
    const output = context.getCurrentTexture();
    const encoder = device.createCommandEncoder();
    if (this.stage.display !== null) {
      blitter.show(encoder, this.#store.image(this.stage.display), output);
    }
    device.queue.submit([encoder.finish()]);
  }

  /**
   * All that a `once` pass's result depends on.
   * @param {Pass} pass
   * @returns {string}
   */
  #dependencies({ once }) {
    return JSON.stringify([
      this.#program.stages.indexOf(this.stage),
      once?.controls.map((control) => this.#values[control]),
      once?.resources.map((row) => this.#scene.assetNumbers.get(row)),
      once?.size && this.#view,
    ]);
  }

  /**
   * @param {Run[]} runs
   * @returns {Invocation[]}
   */
  #invocations(runs) {
    const store = this.#store;
    const invocations = [];
    let uniformsAt = 0;
    for (const run of runs) {
      const pass = this.stage.passes[run.order];
      const { mainTarget, boundsOf } = pass;
      const resolution = mainTarget === null ? this.#view.size : store.image(mainTarget).size;
      const bounds = boundsOf === null ? null : store.mesh(boundsOf).bounds;
      for (let face = 0; face < pass.faces; face++) {
        invocations.push({ pass, run, face, resolution, bounds, uniformsAt });
        uniformsAt += pass.uniforms.bytes;
      }
    }
    return invocations;
  }

  /**
   * @param {Invocation[]} invocations
   * @param {Moment} moment
   * @param {Input} input
   */
  #fillUniforms(invocations, moment, input) {
    const { size, scale, widening } = this.#view;
    const aspect = size[0] / size[1];
    const camera = cameraValues(this.#program.camera, input, moment.time, aspect, widening);
    const frame = { input, controls: this.#values, camera, scale };

    const length = invocations.reduce((sum, { pass }) => sum + pass.uniforms.bytes, 0);
    const bytes = new ArrayBuffer(length);
    const writer = new DataView(bytes);
    for (const invocation of invocations) {
      writeUniforms(writer, invocation, frame);
    }
    this.#bindings.writeUniforms(bytes);
  }

  /**
   * @param {GPUCommandEncoder} encoder
   * @param {Invocation} invocation
   */
  #invoke(encoder, invocation) {
    const { pass, face } = invocation;
    if (face === 0) {
      this.#doChores(encoder, pass.before);
    }
    if (pass.work.kind === "draw") {
      this.#drawFace(encoder, invocation, pass.work);
    } else {
      this.#dispatch(encoder, invocation, pass.work);
    }
    if (face === pass.faces - 1) {
      this.#doChores(encoder, pass.after);
    }
  }

  /**
   * @param {GPUCommandEncoder} encoder
   * @param {Chore[]} chores
   */
  #doChores(encoder, chores) {
    const { blitter } = this.#gpu;
    for (const { kind, row } of chores) {
      const target = this.#store.target(row);
      const { latest, next, multisampled } = target;
      if (kind === "copy") {
        const from = { texture: latest.texture };
        encoder.copyTextureToTexture(from, { texture: next.texture }, latest.extent);
      } else if (kind === "swap") {
        target.swap();
      } else if (kind === "makeMipmaps") {
        blitter.makeMipmaps(encoder, latest);
      } else if (multisampled) {
        blitter.resolveDepth(encoder, multisampled, latest);
      }
    }
  }

  /**
   * @param {GPUCommandEncoder} encoder
   * @param {Invocation} invocation
   * @param {Draw} draw
   */
  #drawFace(encoder, invocation, draw) {
    const store = this.#store;
    const { pass, run, face } = invocation;
    const colorAttachments = draw.colors.map((row) => {
      const { view, resolveTarget } = drawnViews(store.target(row), face);
      return { ...colorAttachment(view, draw.clear), resolveTarget };
    });
    const depthView = draw.depth === null ? null : drawnViews(store.target(draw.depth), face).view;

    const render = encoder.beginRenderPass({
      label: pass.name,
      colorAttachments,
      depthStencilAttachment: depthView ? depthAttachment(depthView, draw.clearsDepth) : undefined,
    });
    render.setPipeline(/** @type {GPURenderPipeline} */ (this.#scene.passes[run.order].pipeline));
    this.#bind(render, invocation);
    if (draw.mesh === null) {
      render.draw(draw.vertices, draw.instances);
    } else {
      const { vertices, indices } = store.mesh(draw.mesh);
      render.setVertexBuffer(0, vertices);
      render.setIndexBuffer(indices, "uint32");
      render.drawIndexed(indices.size / Uint32Array.BYTES_PER_ELEMENT, draw.instances);
    }
    render.end();
  }

  /**
   * @param {GPUCommandEncoder} encoder
   * @param {Invocation} invocation
   * @param {Dispatch} dispatch
   */
  #dispatch(encoder, invocation, { threads, workgroup }) {
    const { pass, run, resolution } = invocation;
    const counts = threads ?? [...resolution, 1];
    const [x, y, z] = counts.map((count, axis) => Math.ceil(count / workgroup[axis]));

    const compute = encoder.beginComputePass({ label: pass.name });
    compute.setPipeline(/** @type {GPUComputePipeline} */ (this.#scene.passes[run.order].pipeline));
    this.#bind(compute, invocation);
    compute.dispatchWorkgroups(x, y, z);
    compute.end();
  }

  /**
   * @param {GPUBindingCommandsMixin} commands
   * @param {Invocation} invocation
   */
  #bind(commands, { pass, run, uniformsAt }) {
    const binds = run.number === 0 ? pass.firstRun : pass.laterRuns;
    const offsets = binds.flatMap((bind) =>
      bind.kind === "uniforms" ? [uniformsAt + bind.offset] : [],
    );
    const { layout } = this.#scene.passes[run.order];
    commands.setBindGroup(0, this.#bindings.group(binds, layout), offsets);
    commands.setBindGroup(1, this.#reports.groups[run.order]);
  }
}

/**
 * A flat target that is drawn beside a cube has one face for all six.
 * @param {GpuTarget} target
 * @param {number} face
 * @returns {{view: GPUTextureView, resolveTarget?: GPUTextureView}}
 */
function drawnViews({ next, multisampled }, face) {
  const side = next.plane(face % next.faces);
  return multisampled ? { view: multisampled.view, resolveTarget: side } : { view: side };
}
