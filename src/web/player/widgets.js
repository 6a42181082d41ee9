// The inputs that suit a parameter.

import { fromHex, toHex } from "./address.js";
import { element } from "./dom.js";
import { numberWidget } from "./numbers.js";

/** @import { Control } from "./types.js" */

/**
 * @typedef {object} Widget
 * @property {HTMLElement} element
 * @property {(value: number[]) => void} show
 */

/** @typedef {(first: number, numbers: number[]) => void} Edit Sets components from `first` on. */

const AXES = ["x", "y", "z", "w"];
const CHANNELS = ["r", "g", "b", "a"];

/**
 * @param {Control} control
 * @param {string} label
 * @param {number[]} value The one that its look gives it.
 * @param {Edit} edit
 * @returns {Widget[]} One for each line.
 */
export function widgetsFor(control, label, value, edit) {
  switch (control.widget) {
    case "toggle":
      return [toggleWidget(label, edit)];
    case "choice":
      return [choiceWidget(control.choices, label, edit)];
    case "color": {
      // A picker would lose the brightness of a light that is beyond white.
      if (value.slice(0, 3).some((channel) => channel < 0 || channel > 1)) {
        return componentWidgets(control, label, CHANNELS, edit);
      }
      const alpha = componentWidgets({ ...control, range: [0, 1] }, label, CHANNELS, edit).slice(3);
      return [colorWidget(label, edit), ...alpha];
    }
    case "number":
      return componentWidgets(control, label, AXES, edit);
  }
}

/**
 * @param {Control} control
 * @param {string} label
 * @param {string[]} letters
 * @param {Edit} edit
 * @returns {Widget[]}
 */
function componentWidgets(control, label, letters, edit) {
  if (control.components === 1) {
    return [numberWidget(control, label, 0, edit)];
  }
  return letters.slice(0, control.components).map((letter, index) => {
    const widget = numberWidget(control, `${label} ${letter}`, index, edit);
    widget.element.prepend(element("code", { ariaHidden: "true" }, [letter]));
    return widget;
  });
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
