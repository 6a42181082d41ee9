// The inputs that suit a parameter.

import { canHold, fromHex, toHex } from "./address.js";
import { element } from "./dom.js";
import { clamp } from "./util.js";

/** @import { Control } from "./types.js" */

/**
 * @typedef {object} Widget
 * @property {HTMLElement} element
 * @property {(value: number[]) => void} show
 */

/** @typedef {(first: number, numbers: number[]) => void} Edit Sets components from `first` on. */

const AXES = ["x", "y", "z", "w"];
/** Enough to tell a few hundred places along a range apart, and no more to clutter the address. */
const SIGNIFICANT_DIGITS = 2.4;

/**
 * @param {Control} control
 * @param {string} label
 * @param {Edit} edit
 * @returns {Widget[]} One for each line.
 */
export function widgetsFor(control, label, edit) {
  switch (control.widget) {
    case "toggle":
      return [toggleWidget(label, edit)];
    case "choice":
      return [choiceWidget(control.choices, label, edit)];
    case "color": {
      const alpha = numberWidget({ ...control, range: [0, 1] }, `${label} alpha`, 3, edit);
      return [colorWidget(label, edit), ...(control.components === 4 ? [alpha] : [])];
    }
    case "number":
      return AXES.slice(0, control.components).map((axis, index) =>
        numberWidget(control, control.components > 1 ? `${label} ${axis}` : label, index, edit),
      );
  }
}

/**
 * @param {string} label
 * @param {Edit} edit
 * @returns {Widget}
 */
function toggleWidget(label, edit) {
  const box = element("input", { type: "checkbox", ariaLabel: label });
  box.onchange = () => edit(0, [Number(box.checked)]);
  return { element: box, show: ([value]) => (box.checked = value !== 0) };
}

/**
 * @param {string[]} names
 * @param {string} label
 * @param {Edit} edit
 * @returns {Widget}
 */
export function choiceWidget(names, label, edit) {
  const options = names.map((name) => element("option", {}, [name]));
  const list = element("select", { ariaLabel: label }, options);
  list.onchange = () => edit(0, [list.selectedIndex]);
  return { element: list, show: ([value]) => (list.selectedIndex = value) };
}

/**
 * @param {string} label
 * @param {Edit} edit
 * @returns {Widget}
 */
function colorWidget(label, edit) {
  const picker = element("input", { type: "color", ariaLabel: label });
  const hex = element("code");
  picker.oninput = () => edit(0, fromHex(picker.value));
  return {
    element: element("div", { className: "line" }, [picker, hex]),
    show(value) {
      picker.value = toHex(value.slice(0, 3));
      hex.textContent = picker.value;
    },
  };
}

/**
 * A slider with a field, or only a field where there is no range. The field may leave the range.
 * @param {Control} control
 * @param {string} label
 * @param {number} component
 * @param {Edit} edit
 * @returns {Widget}
 */
function numberWidget(control, label, component, edit) {
  const step = control.number === "f32" ? "any" : "1";
  const field = element("input", { type: "number", step, ariaLabel: `${label} as a number` });
  field.oninput = () => {
    if (canHold(control, field.valueAsNumber)) {
      edit(component, [field.valueAsNumber]);
    }
  };
  const slider = sliderWidget(control, label, component, edit);

  let shown = "";
  // Whatever was typed and did not fit gives way.
  field.onblur = () => (field.value = shown);
  return {
    element: element("div", { className: "line" }, slider ? [slider.element, field] : [field]),
    show(value) {
      shown = String(step === "1" ? value[component] : Number(value[component].toPrecision(6)));
      if (document.activeElement !== field) {
        field.value = shown;
      }
      slider?.show(value);
    },
  };
}

/**
 * @param {Control} control
 * @param {string} label
 * @param {number} component
 * @param {Edit} edit
 * @returns {Widget | null}
 */
function sliderWidget(control, label, component, edit) {
  if (!control.range) {
    return null;
  }
  const isLogarithmic = control.logarithmic && control.range[0] > 0;
  const toPlace = (/** @type {number} */ value) => (isLogarithmic ? Math.log(value) : value);
  const least = control.number === "u32" ? Math.max(control.range[0], 0) : control.range[0];
  const most = control.range[1];
  const [start, end] = [toPlace(least), toPlace(most)];

  const slider = element("input", {
    type: "range",
    min: String(start),
    max: String(end),
    step: control.number === "f32" || isLogarithmic ? "any" : "1",
    ariaLabel: label,
  });
  slider.oninput = () => {
    const value = isLogarithmic ? Math.exp(slider.valueAsNumber) : slider.valueAsNumber;
    const extent = isLogarithmic ? value : most - least;
    const decimals = control.number === "f32" ? SIGNIFICANT_DIGITS - Math.log10(extent) : 0;
    edit(component, [Number(value.toFixed(clamp(Math.round(decimals), 0, 9)))]);
  };
  return {
    element: slider,
    show(value) {
      const place = toPlace(clamp(value[component], least, most));
      // Rounding would undo the small steps that the arrow keys make.
      if (!slider.matches(":focus")) {
        slider.value = String(place);
      }
      slider.ariaValueText = String(value[component]);
      slider.style.setProperty("--filled", `${(100 * (place - start)) / (end - start)}%`);
    },
  };
}
