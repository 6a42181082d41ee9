// Plays a program live: keeps the time, draws when there is something to draw, and outlives a device.

import { Governor } from "./governor.js";
import { openGpu } from "./gpu.js";
import { Renderer } from "./renderer.js";
import { SceneMaker } from "./scene.js";
import { clamp } from "./util.js";

/** @import { Input } from "./input.js" */
/** @import { Viewport } from "./viewport.js" */
/** @import { Selection } from "./settings.js" */
/** @import { Program } from "./types.js" */

/**
 * @typedef {object} Listener
 * @property {() => void} onLoading
 * @property {() => void} onPicture
 * @property {(notice: string) => void} onNotice An empty one takes the last away.
 * @property {(error: unknown) => void} onFailure
 */

/** @typedef {{device: GPUDevice, scenes: SceneMaker, renderer: Renderer}} Connection */

/** Beyond this a simulation slows down, where catching up would make each frame slower than the last. */
const CATCH_UP_SECONDS = 0.1;
const LONGEST_STEP_SECONDS = 1;
const MOST_FRAMES_IN_FLIGHT = 2;
/** Enough for feedback to show something in a picture that opens paused. */
const OPENING_FRAMES = 8;
const CHECK_EVERY_MS = 1000;
const SOFTWARE_PIXELS = 480 * 270;
const MOST_LOSSES_A_MINUTE = 3;
const RECONNECT_AFTER_MS = 500;

export class Playback {
  #program;
  #viewport;
  #input;
  #listener;
  #selection;
  /** @type {Connection | null} */
  #connection = null;
  #governor = new Governor(1);
  /** @type {number[]} When each device was lost. */
  #losses = [];
  /** Why the selection is not what is shown, if it is not. */
  #refusal = "";

  #time;
  #index = 0;
  /** @type {number | null} Null after a rest. */
  #lastFrameAt = null;
  #lastCheckAt = -Infinity;
  #framesInFlight = 0;
  #isFrameRequested = false;
  #isPaused = false;
  #isOnScreen = true;
  #needsRedraw = false;

  /**
   * @param {Program} program
   * @param {{viewport: Viewport, input: Input, selection: Selection, time: number}} start
   * @param {Listener} listener
   */
  constructor(program, { viewport, input, selection, time }, listener) {
    this.#program = program;
    this.#viewport = viewport;
    this.#input = input;
    this.#selection = selection;
    this.#time = time;
    this.#listener = listener;
  }

  start() {
    this.#viewport.watch(() => this.redraw());
    document.addEventListener("visibilitychange", () => this.#wakeAfterRest());
    const observer = new IntersectionObserver((entries) => {
      this.#isOnScreen = entries[entries.length - 1].isIntersecting;
      this.#wakeAfterRest();
    });
    observer.observe(this.#viewport.canvas);
    this.#connect().catch((error) => this.#fail(error));
  }

  get isPaused() {
    return this.#isPaused;
  }

  set isPaused(isPaused) {
    this.#isPaused = isPaused;
    this.#wakeAfterRest();
  }

  /** @param {number} time */
  restart(time) {
    this.#connection?.renderer.reset();
    this.#time = time;
    this.#index = 0;
    this.#wakeAfterRest();
  }

  /** Draws a frame even while paused. */
  redraw() {
    this.#needsRedraw = true;
    this.#wake();
  }

  /**
   * The old picture runs on while the new one compiles, and stays if that fails.
   * @param {Selection} selection
   */
  async select(selection) {
    this.#selection = selection;
    const connection = this.#connection;
    try {
      const scene = await connection?.scenes.sceneFor(selection);
      if (scene && selection === this.#selection) {
        connection?.renderer.show(scene, selection.values);
        this.#refusal = "";
        this.#lastCheckAt = -Infinity;
        this.redraw();
      }
    } catch (error) {
      this.#refusal = /** @type {Error} */ (error).message;
      this.#listener.onNotice(this.#refusal);
    }
  }

  async #connect() {
    this.#listener.onLoading();
    const gpu = await openGpu(this.#program);
    const { device } = gpu;
    const scenes = new SceneMaker(gpu, this.#program);
    const selection = this.#selection;
    const scene = await scenes.sceneFor(selection);

    const renderer = new Renderer(gpu, this.#program, scene, selection.values, CATCH_UP_SECONDS);
    const connection = { device, scenes, renderer };
    this.#connection = connection;
    this.#viewport.connect(device);
    this.#index = 0;
    this.#framesInFlight = 0;
    if (gpu.isSoftware) {
      const [width, height] = this.#viewport.fullSize();
      this.#governor.scale = Math.min(Math.sqrt(SOFTWARE_PIXELS / (width * height)), 1);
    }

    device.lost.then(() => this.#recover(connection));
    // The visitor may have chosen something else in the meantime.
    await this.select(this.#selection);
    this.#wakeAfterRest();
  }

  /** @param {Connection} lost */
  async #recover(lost) {
    if (this.#connection !== lost) {
      return;
    }
    this.#connection = null;
    // Too much work is the usual cause.
    this.#governor.scale = Math.max(0.7 * this.#governor.scale, 0.1);

    for (;;) {
      const now = performance.now();
      this.#losses = [...this.#losses.filter((at) => now - at < 60_000), now];
      if (this.#losses.length > MOST_LOSSES_A_MINUTE) {
        this.#fail(new Error("The GPU gave up on it several times. Reload to try again."));
        return;
      }
      this.#listener.onLoading();
      await new Promise((resolve) => setTimeout(resolve, RECONNECT_AFTER_MS * this.#losses.length));
      try {
        await this.#connect();
        return;
      } catch (error) {
        // A GPU that is being reset has no adapter for a while.
        console.warn(error);
      }
    }
  }

  /** @param {unknown} error */
  #fail(error) {
    const connection = this.#connection;
    this.#connection = null;
    connection?.device.destroy();
    this.#listener.onFailure(error);
  }

  #wakeAfterRest() {
    this.#lastFrameAt = null;
    this.#governor.startAfresh();
    this.#wake();
  }

  #wake() {
    const isVisible = this.#isOnScreen && !document.hidden;
    const hasWork = this.#isMoving() || this.#needsRedraw;
    if (this.#connection && isVisible && hasWork && !this.#isFrameRequested) {
      this.#isFrameRequested = true;
      requestAnimationFrame((now) => this.#tick(now));
    }
  }

  /** @returns {boolean} */
  #isMoving() {
    return !this.#isPaused || this.#index < OPENING_FRAMES;
  }

  /** @param {number} now */
  #tick(now) {
    this.#isFrameRequested = false;
    const connection = this.#connection;
    if (connection && this.#framesInFlight < MOST_FRAMES_IN_FLIGHT) {
      this.#drawFrame(connection, now).catch((error) => {
        if (this.#connection === connection) {
          this.#fail(error);
        }
      });
    }
    this.#wake();
  }

  /**
   * @param {number} now
   * @returns {number} The seconds since the last frame.
   */
  #advance(now) {
    const last = this.#lastFrameAt;
    this.#lastFrameAt = now;
    if (!this.#isMoving()) {
      return 0;
    }
    if (last === null || this.#isPaused) {
      return 1 / 60;
    }
    this.#governor.record(now - last, devicePixelRatio);
    return clamp((now - last) / 1000, 0, LONGEST_STEP_SECONDS);
  }

  /**
   * @param {Connection} connection
   * @param {number} now
   */
  async #drawFrame(connection, now) {
    const { device, renderer } = connection;
    const delta = this.#advance(now);
    const moment = { time: this.#time + delta, delta, index: this.#index };
    this.#time = moment.time;
    this.#index += 1;
    this.#needsRedraw = false;
    this.#input.setDate(new Date());

    device.pushErrorScope("out-of-memory");
    device.pushErrorScope("validation");
    const view = this.#viewport.filling(this.#governor.scale);
    renderer.setView(view);
    renderer.draw(moment, this.#input);
    this.#input.endFrame();
    const size = renderer.pictureSize();
    const isPixelated = renderer.stage.isPixelated && size[0] < view.size[0];
    this.#viewport.canvas.classList.toggle("pixelated", isPixelated);
    this.#viewport.present(renderer, size);
    const scopes = [device.popErrorScope(), device.popErrorScope()];

    this.#framesInFlight += 1;
    // These fail only with the device, and `lost` sees to that.
    const ending = Promise.all([Promise.all(scopes), device.queue.onSubmittedWorkDone()]);
    const [errors] = await ending.catch(() => [[]]);
    if (this.#connection === connection) {
      this.#framesInFlight -= 1;
      await this.#judgeFrame(renderer, errors.find(Boolean));
    }
  }

  /**
   * @param {Renderer} renderer
   * @param {GPUError | null | undefined} error
   */
  async #judgeFrame(renderer, error) {
    if (error) {
      throw new Error(`This browser could not draw it: ${error.message.split("\n")[0]}`);
    }
    this.#listener.onPicture();
    const now = performance.now();
    if (this.#isPaused || now - this.#lastCheckAt > CHECK_EVERY_MS) {
      this.#lastCheckAt = now;
      const fault = await renderer.findFault().catch(() => null);
      this.#listener.onNotice(fault ?? this.#refusal);
    }
  }
}
