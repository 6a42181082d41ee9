// Keeps the visitor's changes in the address, so that a link shares them.

import { formatAddress } from "./address.js";

/** @import { Input } from "./input.js" */
/** @import { Settings } from "./settings.js" */
/** @import { Program } from "./types.js" */

/** Browsers limit how often a page may change its address. */
const WRITE_AFTER_MS = 250;
const ORBIT_DECIMALS = 3;

export class Link {
  #program;
  #settings;
  #input;
  /** @type {[string, string][]} What the address came with, and no control changes. */
  #kept;
  #timer = 0;

  /**
   * @param {Program} program
   * @param {Settings} settings
   * @param {Input} input
   * @param {Map<string, string>} address
   */
  constructor(program, settings, input, address) {
    this.#program = program;
    this.#settings = settings;
    this.#input = input;
    this.#kept = [...address].filter(([name]) => name === "time" || name === "panel");
  }

  /** @returns {string} */
  toString() {
    const pairs = new Map([...this.#kept, ...this.#settings.toAddress()]);
    const orbit = formatOrbit(this.#input.orbit.numbers());
    if (orbit !== formatOrbit(this.#program.start?.orbit ?? [0, 0, 0])) {
      pairs.set("orbit", orbit);
    }
    const url = new URL(location.href);
    url.hash = formatAddress(pairs);
    return url.href;
  }

  updateSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      try {
        history.replaceState(null, "", this.toString());
      } catch {
        // A sandboxed frame may not change its address, and has nobody to show it to.
      }
    }, WRITE_AFTER_MS);
  }
}

/**
 * @param {number[]} numbers
 * @returns {string}
 */
function formatOrbit(numbers) {
  return numbers.map((number) => Number(number.toFixed(ORBIT_DECIMALS))).join();
}
