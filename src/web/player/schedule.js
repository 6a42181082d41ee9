// Which passes run in a frame, and how often: `repeat`, `sweep`, `once` and `rate`.

import { cached } from "./util.js";

/** @import { Moment, Pass } from "./types.js" */

/**
 * @typedef {object} Run
 * @property {number} order The pass's place in its stage.
 * @property {number} number Counts the runs of `repeat` and `sweep`.
 * @property {Moment} moment
 */

const MOST_RUNS_PER_FRAME = 1 << 16;
/** 60 × (1 / 60) must be one whole step. */
const ROUNDING_STEPS = 1e-6;

/** Counts the steps of all passes of one rate, so that they always step together. */
class StepClock {
  /** The fraction of a step that is owed. */
  owed = 0;
  /** This frame takes the steps from `first` up to `end`. */
  first = 0;
  end = 0;

  /** @param {number} steps */
  advance(steps) {
    this.owed += steps;
    const whole = Math.floor(this.owed + ROUNDING_STEPS);
    this.owed -= whole;
    this.first = this.end;
    this.end += Math.min(whole, MOST_RUNS_PER_FRAME);
  }

  /**
   * @param {number} step
   * @param {number} rate
   * @param {Moment} frame
   * @returns {Moment}
   */
  momentOf(step, rate, frame) {
    const stepsAgo = this.end - 1 - step + Math.max(this.owed, 0);
    return { time: frame.time - stepsAgo / rate, delta: 1 / rate, index: step };
  }
}

export class Scheduler {
  #catchUp;
  /** @type {Map<number, StepClock>} */
  #clocks = new Map();
  /** @type {Map<string, string>} By the name of a `once` pass, what its last run depended on. */
  #lastRuns = new Map();

  /** @param {number} catchUp The most seconds of simulation that one frame makes up for. */
  constructor(catchUp) {
    this.#catchUp = catchUp;
  }

  reset() {
    this.#clocks.clear();
    this.#lastRuns.clear();
  }

  /**
   * @param {Pass[]} passes
   * @param {Moment} moment
   * @param {(pass: Pass) => string} dependenciesOf A `once` pass runs again when this changes.
   * @returns {Run[]}
   */
  runs(passes, moment, dependenciesOf) {
    for (const rate of new Set(passes.map((pass) => pass.rate))) {
      if (rate !== null) {
        this.#clock(rate).advance(rate * Math.min(moment.delta, this.#catchUp));
      }
    }

    /** @type {Run[]} */
    const runs = [];
    for (const { rate, orders } of neighboursByRate(passes)) {
      if (rate === null) {
        const due = orders.filter((order) => this.#takeTurn(passes[order], dependenciesOf));
        addRuns(passes, due, moment, runs);
        continue;
      }
      // Neighbours step together, as A B A B.
      const clock = this.#clock(rate);
      for (let step = clock.first; step < clock.end && runs.length < MOST_RUNS_PER_FRAME; step++) {
        addRuns(passes, orders, clock.momentOf(step, rate, moment), runs);
      }
    }
    return runs;
  }

  /**
   * @param {number} rate
   * @returns {StepClock}
   */
  #clock(rate) {
    return cached(this.#clocks, rate, () => new StepClock());
  }

  /**
   * Whether the pass is due. If so, it counts as run.
   * @param {Pass} pass
   * @param {(pass: Pass) => string} dependenciesOf
   * @returns {boolean}
   */
  #takeTurn(pass, dependenciesOf) {
    if (!pass.once) {
      return true;
    }
    const now = dependenciesOf(pass);
    const isDue = this.#lastRuns.get(pass.name) !== now;
    this.#lastRuns.set(pass.name, now);
    return isDue;
  }
}

/**
 * @param {Pass[]} passes
 * @returns {{rate: number | null, orders: number[]}[]}
 */
function neighboursByRate(passes) {
  /** @type {{rate: number | null, orders: number[]}[]} */
  const groups = [];
  for (const [order, { rate }] of passes.entries()) {
    const last = groups.at(-1);
    if (last?.rate === rate) {
      last.orders.push(order);
    } else {
      groups.push({ rate, orders: [order] });
    }
  }
  return groups;
}

/**
 * @param {Pass[]} passes
 * @param {number[]} orders
 * @param {Moment} moment
 * @param {Run[]} runs
 */
function addRuns(passes, orders, moment, runs) {
  for (const order of orders) {
    for (let number = 0; number < passes[order].runs; number++) {
      runs.push({ order, number, moment });
    }
  }
}
