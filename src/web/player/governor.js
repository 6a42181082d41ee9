// Chooses the share of the screen's resolution to draw at, from the times between frames.
//
// A browser waits for the display, so the times show when there is too much work, and never how
// much more would fit. So the governor tries a step up now and then, ever less often if it fails.

import { clamp } from "./util.js";

/** Above one pixel for each of CSS, sharpness gives way to smooth motion. Below, only to a fair rate. */
const SMOOTH_MS = 1000 / 48;
const FAIR_MS = 1000 / 26;
/** Frames must be this much quicker than the limit before a step up is tried. */
const HEADROOM = 0.85;
const STEP = 1.2;
/** In pixels for each of CSS. */
const LOWEST_DENSITY = 0.3;

const SHORTEST_MEASUREMENT_MS = 400;
const FEWEST_FRAMES = 3;
const FIRST_PATIENCE_MS = 2000;
const LONGEST_PATIENCE_MS = 120_000;

export class Governor {
  /** @type {number[]} */
  #times = [];
  #patience = FIRST_PATIENCE_MS;
  #calmFor = 0;
  #hasJustRisen = false;
  /** @type {{scale: number, time: number} | null} Where the steps down in a row began. */
  #descent = null;
  /** Frames this slow are not the pixels' doing: the display or the battery saver sets the rate. */
  #unavoidable = 0;

  /** @param {number} scale */
  constructor(scale) {
    this.scale = scale;
  }

  /** Call after a rest or a change, whose frames say nothing of those to come. */
  startAfresh() {
    this.#times = [];
  }

  /**
   * @param {number} milliseconds Since the last frame.
   * @param {number} pixelRatio The screen's pixels for each of CSS.
   */
  record(milliseconds, pixelRatio) {
    this.#times.push(milliseconds);
    const elapsed = this.#times.reduce((sum, time) => sum + time);
    if (elapsed < SHORTEST_MEASUREMENT_MS || this.#times.length < FEWEST_FRAMES) {
      return;
    }
    // Without the slowest, which may have been a resize or another program's doing.
    const time = (elapsed - Math.max(...this.#times)) / (this.#times.length - 1);
    this.#times = [];
    this.#unavoidable = Math.min(this.#unavoidable, time);

    const limit = this.#limit(this.scale * pixelRatio);
    const descent = this.#descent;
    const isDescentOver = descent && (time <= limit || this.scale <= descent.scale / 2);
    if (isDescentOver && time > HEADROOM * descent.time) {
      // It has not helped.
      this.scale = descent.scale;
      this.#unavoidable = time;
      this.#descent = null;
    } else if (time > limit) {
      this.#stepDown(time, limit, pixelRatio);
    } else {
      this.#considerStepUp(time, elapsed, pixelRatio);
    }
  }

  /**
   * @param {number} time Of a frame.
   * @param {number} elapsed Since the last decision.
   * @param {number} pixelRatio
   */
  #considerStepUp(time, elapsed, pixelRatio) {
    this.#descent = null;
    this.#hasJustRisen = false;
    const hasRoom = time < HEADROOM * this.#limit(STEP * this.scale * pixelRatio);
    this.#calmFor = hasRoom ? this.#calmFor + elapsed : 0;
    if (this.#calmFor >= this.#patience && this.scale < 1) {
      this.scale = Math.min(STEP * this.scale, 1);
      this.#hasJustRisen = true;
      this.#calmFor = 0;
    }
  }

  /**
   * @param {number} density
   * @returns {number} The longest that a frame may take.
   */
  #limit(density) {
    return Math.max(density > 1.01 ? SMOOTH_MS : FAIR_MS, STEP * this.#unavoidable);
  }

  /**
   * @param {number} time
   * @param {number} limit
   * @param {number} pixelRatio
   */
  #stepDown(time, limit, pixelRatio) {
    this.#calmFor = 0;
    if (this.#hasJustRisen) {
      this.#hasJustRisen = false;
      this.#patience = Math.min(2 * this.#patience, LONGEST_PATIENCE_MS);
    }

    this.#descent ??= { scale: this.scale, time };
    // Time goes with the count of pixels, which is the square of the scale.
    const step = clamp(Math.sqrt(limit / time), 0.5, 1 / STEP);
    this.scale = clamp(this.scale * step, LOWEST_DENSITY / pixelRatio, 1);
  }
}
