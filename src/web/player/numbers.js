// The slider and the field for one number.

import { canHold } from "./address.js";
import { element } from "./dom.js";
import { clamp } from "./util.js";

/** @import { Control, Pair } from "./types.js" */
/** @import { Edit, Widget } from "./widgets.js" */

/** Enough to tell a few hundred places along a range apart, and no more to clutter the address. */
const SIGNIFICANT_DIGITS = 2.4;
const NUDGES_ALONG_A_RANGE = 100;
/** Of the value itself, where there is no even range to go by. */
const NUDGE_SHARE = 0.05;

/**
 * A slider with a field, or only a field where there is no range. The field may leave the range.
 * @param {Control} control
 * @param {string} label
 * @param {number} component
 * @param {Edit} edit
 * @returns {Widget}
 */
export function numberWidget(control, label, component, edit) {
  let current = 0;
  const set = (/** @type {number} */ number) =>
    canHold(control, number) && edit(component, [number]);
  const isWhole = control.number !== "f32";

  const field = element("input", {
    type: "number",
    step: "any",
    ariaLabel: `${label} as a number`,
  });
  const showInField = () =>
    (field.value = String(isWhole ? current : Number(current.toPrecision(6))));
  field.oninput = () => set(isWhole ? Math.round(field.valueAsNumber) : field.valueAsNumber);
  // What was typed gives way to what it has become.
  field.onchange = showInField;
  field.onblur = showInField;
  field.onkeydown = (event) => {
    const direction = ["ArrowDown", "", "ArrowUp"].indexOf(event.key) - 1;
    if (Math.abs(direction) === 1) {
      event.preventDefault();
      set(nudged(control, current, direction));
      showInField();
    }
  };

  const slider = control.range && new Slider(control, control.range, label, set);
  return {
    element: element("div", { className: "line" }, slider ? [slider.input, field] : [field]),
    show(value) {
      current = value[component];
      if (document.activeElement !== field) {
        showInField();
      }
      slider?.show(current);
    },
  };
}

class Slider {
  #isLogarithmic;
  /** @type {Pair} */
  #range;
  #value = 0;

  /**
   * @param {Control} control
   * @param {Pair} range
   * @param {string} label
   * @param {(number: number) => void} set
   */
  constructor(control, [least, most], label, set) {
    this.#isLogarithmic = control.logarithmic && least > 0;
    this.#range = [control.number === "u32" ? Math.max(least, 0) : least, most];
    const [min, max] = this.#range.map((end) => String(this.#placeOf(end)));
    const input = element("input", { type: "range", min, max, step: "any", ariaLabel: label });
    this.input = input;

    input.oninput = () => {
      const place = input.valueAsNumber;
      set(rounded(control, this.#isLogarithmic ? Math.exp(place) : place));
    };
    input.onkeydown = (event) => {
      const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (direction) {
        event.preventDefault();
        set(clamp(nudged(control, this.#value, direction), ...this.#range));
      }
    };
    // A finger that lands on the slider and then scrolls the panel has meant no change.
    let beforeTouch = 0;
    input.onpointerdown = () => (beforeTouch = this.#value);
    input.onpointercancel = () => set(beforeTouch);
  }

  /** @param {number} value */
  show(value) {
    this.#value = value;
    const [start, end] = this.#range.map((number) => this.#placeOf(number));
    const place = this.#placeOf(clamp(value, ...this.#range));
    this.input.value = String(place);
    this.input.ariaValueText = String(value);
    this.input.style.setProperty("--filled", `${(100 * (place - start)) / (end - start)}%`);
  }

  /**
   * @param {number} value
   * @returns {number}
   */
  #placeOf(value) {
    return this.#isLogarithmic ? Math.log(value) : value;
  }
}

/**
 * One press of an arrow key.
 * @param {Control} control
 * @param {number} value
 * @param {number} direction
 * @returns {number}
 */
export function nudged(control, value, direction) {
  const { range, logarithmic, number } = control;
  const step =
    range && !logarithmic
      ? (range[1] - range[0]) / NUDGES_ALONG_A_RANGE
      : NUDGE_SHARE * (Math.abs(value) || 1);
  return rounded(control, value + direction * (number === "f32" ? step : Math.max(step, 1)));
}

/**
 * @param {Control} control
 * @param {number} value
 * @returns {number}
 */
function rounded({ range, logarithmic, number }, value) {
  const extent = range && !logarithmic ? range[1] - range[0] : Math.abs(value);
  const decimals = number === "f32" ? Math.round(SIGNIFICANT_DIGITS - Math.log10(extent)) : 0;
  return Number(value.toFixed(clamp(decimals, 0, 9)));
}
