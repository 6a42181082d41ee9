// The canvas, and the size that the picture is drawn at.

import { clamp } from "./util.js";

/** @import { Renderer, View } from "./renderer.js" */
/** @import { Pair, Program } from "./types.js" */

/** Rounding a size to pixels changes its shape by less than this. */
const SHAPE_TOLERANCE = 0.03;

export class Viewport {
  #designedSize;
  /** @type {GPUCanvasContext | null} */
  #context = null;
  #longestSide = 1;
  /** @type {Pair | null} In the screen's own pixels, where the browser tells them. */
  #exactSize = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Program} program
   */
  constructor(canvas, program) {
    this.canvas = canvas;
    this.#designedSize = program.designedSize;
  }

  /** @param {() => void} onResize */
  watch(onResize) {
    const observer = new ResizeObserver(([entry]) => {
      const box = entry.devicePixelContentBoxSize?.[0];
      this.#exactSize = box ? [box.inlineSize, box.blockSize] : null;
      onResize();
    });
    try {
      observer.observe(this.canvas, { box: "device-pixel-content-box" });
    } catch {
      observer.observe(this.canvas);
    }
  }

  /** @param {GPUDevice} device */
  connect(device) {
    this.#context = this.canvas.getContext("webgpu");
    this.#context?.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
    this.#longestSide = device.limits.maxTextureDimension2D;
  }

  /** @returns {Pair} In the screen's pixels. */
  fullSize() {
    const { width, height } = this.canvas.getBoundingClientRect();
    /** @type {Pair} */
    const estimate = [width * devicePixelRatio, height * devicePixelRatio];
    // It lags behind a resize, and is wrong where the browser imitates another screen.
    const exact = this.#exactSize;
    return exact?.every((side, axis) => Math.abs(side - estimate[axis]) <= 1) ? exact : estimate;
  }

  /**
   * A view that fills the canvas.
   * @param {number} share Of the screen's resolution.
   * @returns {View}
   */
  filling(share) {
    const full = this.fullSize();
    const fitting = Math.min(share, this.#longestSide / Math.max(...full));
    const [width, height] = full.map((side) => Math.max(Math.round(side * fitting), 1));
    const view = this.viewOf([width, height], devicePixelRatio * fitting);

    // A camera keeps its height of view, so an upright phone would cut off a wide scene's sides.
    const [designedWidth, designedHeight] = this.#designedSize ?? [1, 1];
    const narrowest = Math.min(designedWidth / designedHeight, 1);
    return { ...view, widening: clamp((narrowest * height) / width, 1, 2.5) };
  }

  /**
   * @param {Pair} size
   * @param {number} density What `frame.scale` is for a pipeline that names no size.
   * @returns {View}
   */
  viewOf(size, density) {
    const scale = this.#designedSize ? size[1] / this.#designedSize[1] : density;
    return { size, scale, widening: 1 };
  }

  /**
   * @param {Renderer} renderer
   * @param {Pair} size
   */
  present(renderer, [width, height]) {
    const { canvas } = this;
    if (canvas.width !== width || canvas.height !== height) {
      canvas.width = width;
      canvas.height = height;
    }
    const stretch = (canvas.clientWidth * height) / (canvas.clientHeight * width);
    canvas.classList.toggle("letterboxed", Math.abs(stretch - 1) > SHAPE_TOLERANCE);
    if (this.#context) {
      renderer.present(this.#context);
    }
  }

  /**
   * @param {{clientX: number, clientY: number}} pointer
   * @returns {Pair} From 0 to 1 over the picture, which may be narrower or lower than the canvas.
   */
  placeOf({ clientX, clientY }) {
    const { canvas } = this;
    const box = canvas.getBoundingClientRect();
    const zoom = Math.min(box.width / canvas.width, box.height / canvas.height);
    const [width, height] = canvas.classList.contains("letterboxed")
      ? [zoom * canvas.width, zoom * canvas.height]
      : [box.width, box.height];
    const x = (clientX - box.left - box.width / 2) / width;
    const y = (clientY - box.top - box.height / 2) / height;
    return [clamp(x + 0.5, 0, 1), clamp(y + 0.5, 0, 1)];
  }
}
