// What the visitor has chosen: a look, values over it, and files.

import { formatValue, keyOf, parseValue } from "./address.js";

/** @import { Control, FileSwitch, Look, Program } from "./types.js" */

/**
 * @typedef {object} Selection
 * @property {Look} look
 * @property {number[][]} values One for each control.
 * @property {Map<string, number>} files By a resource's name, the asset that it is switched to.
 */

export class Settings {
  #program;
  /** @type {Map<number, number[]>} By the control's place. */
  #changes = new Map();
  /** @type {Map<FileSwitch, number>} The place of the choice. */
  #choices = new Map();

  /**
   * Whatever in the address does not fit is passed over.
   * @param {Program} program
   * @param {Map<string, string>} address
   */
  constructor(program, address) {
    this.#program = program;
    const named = program.looks.find((look) => (look.name ?? "") === address.get("look"));
    /** @type {Look} */
    this.look = named ?? program.looks[program.firstLook];

    for (const [index, control] of this.controls.entries()) {
      // As with `--set`, a name with no pass stands for every pass.
      const text = address.get(keyOf(control)) ?? address.get(keyOf({ ...control, pass: null }));
      const value = text === undefined ? undefined : parseValue(control, text);
      if (value) {
        this.setValue(index, value);
      }
    }
    for (const fileSwitch of program.switches) {
      const name = address.get(fileKey(fileSwitch));
      const place = fileSwitch.choices.findIndex((choice) => choice.name === name);
      this.chooseFile(fileSwitch, Math.max(place, 0));
    }
  }

  /** @returns {Control[]} */
  get controls() {
    return this.#program.stages[this.look.stage].controls;
  }

  /**
   * It shows as its author made it, with no changes.
   * @param {Look} look
   */
  chooseLook(look) {
    this.look = look;
    this.#changes.clear();
  }

  /**
   * @param {number} control
   * @returns {number[]}
   */
  value(control) {
    return this.#changes.get(control) ?? this.look.values[control];
  }

  /**
   * @param {number} control
   * @param {number[]} value
   */
  setValue(control, value) {
    const { components } = this.controls[control];
    const own = this.look.values[control];
    if (value.slice(0, components).every((number, index) => number === own[index])) {
      this.#changes.delete(control);
    } else {
      this.#changes.set(control, value);
    }
  }

  /**
   * @param {number} control
   * @returns {boolean}
   */
  isChanged(control) {
    return this.#changes.has(control);
  }

  /**
   * @param {FileSwitch} fileSwitch
   * @returns {number}
   */
  chosenFile(fileSwitch) {
    return this.#choices.get(fileSwitch) ?? 0;
  }

  /**
   * @param {FileSwitch} fileSwitch
   * @param {number} place
   */
  chooseFile(fileSwitch, place) {
    if (place === 0) {
      this.#choices.delete(fileSwitch);
    } else {
      this.#choices.set(fileSwitch, place);
    }
  }

  reset() {
    this.chooseLook(this.#program.looks[this.#program.firstLook]);
    this.#choices.clear();
  }

  /** @returns {Selection} */
  selection() {
    const files = new Map();
    for (const [{ resource, choices }, place] of this.#choices) {
      files.set(resource, choices[place].asset);
    }
    const values = this.controls.map((_, control) => this.value(control));
    return { look: this.look, values, files };
  }

  /** @returns {Map<string, string>} Only what differs from the page as it opens. */
  toAddress() {
    const pairs = new Map();
    if (this.look !== this.#program.looks[this.#program.firstLook]) {
      pairs.set("look", this.look.name ?? "");
    }
    for (const [index, value] of this.#changes) {
      const control = this.controls[index];
      pairs.set(keyOf(control), formatValue(control, value));
    }
    for (const [fileSwitch, place] of this.#choices) {
      pairs.set(fileKey(fileSwitch), fileSwitch.choices[place].name);
    }
    return pairs;
  }
}

/**
 * @param {FileSwitch} fileSwitch
 * @returns {string}
 */
function fileKey({ resource }) {
  return `file:${resource}`;
}
