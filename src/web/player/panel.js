// The panel of looks and controls.

import { byId, element } from "./dom.js";
import { cached } from "./util.js";
import { choiceWidget, widgetsFor } from "./widgets.js";

/** @import { Settings } from "./settings.js" */
/** @import { Control, FileSwitch, Look, Program } from "./types.js" */

export class Panel {
  #program;
  #settings;
  #onChange;
  /** @type {Map<Look, HTMLButtonElement>} */
  #lookButtons = new Map();
  /** @type {Look | null} The one that the rows were made for. */
  #look = null;
  /** @type {(() => void)[]} Each brings a row up to date. */
  #refreshers = [];

  /**
   * @param {Program} program
   * @param {Settings} settings
   * @param {() => void} onChange
   */
  constructor(program, settings, onChange) {
    this.#program = program;
    this.#settings = settings;
    this.#onChange = onChange;
    if (program.looks.length > 1) {
      byId("looks").append(...program.looks.map((look) => this.#lookButton(look)));
    }
    this.refresh();
  }

  /** Call when the settings have changed. */
  refresh() {
    if (this.#look !== this.#settings.look) {
      this.#look = this.#settings.look;
      this.#refreshers = [];
      byId("controls").replaceChildren(...this.#sections(this.#settings.controls));
    }
    for (const [look, button] of this.#lookButtons) {
      button.ariaPressed = String(look === this.#settings.look);
    }
    for (const refresh of this.#refreshers) {
      refresh();
    }
  }

  /**
   * @param {Look} look
   * @returns {HTMLElement}
   */
  #lookButton(look) {
    const button = element("button", {}, [look.name ?? "Original"]);
    button.onclick = () => {
      this.#settings.chooseLook(look);
      this.#onChange();
    };
    this.#lookButtons.set(look, button);
    return button;
  }

  /**
   * Files and shared controls come first, with no heading, and then each pass's own.
   * @param {Control[]} controls
   * @returns {HTMLElement[]}
   */
  #sections(controls) {
    const common = this.#program.switches.map((fileSwitch) => this.#fileRow(fileSwitch));
    /** @type {Map<string, HTMLElement[]>} */
    const byPass = new Map();
    for (const [index, control] of controls.entries()) {
      const rows = control.pass === null ? common : cached(byPass, control.pass, () => []);
      rows.push(this.#controlRow(control, index));
    }

    const sections = [...byPass].map(([pass, rows]) =>
      element("details", { open: true }, [element("summary", {}, [spoken(pass)]), ...rows]),
    );
    return [...common, ...sections];
  }

  /**
   * @param {Control} control
   * @param {number} index
   * @returns {HTMLElement}
   */
  #controlRow(control, index) {
    const settings = this.#settings;
    const label = spoken(control.name);
    const set = (/** @type {number[]} */ value) => {
      settings.setValue(index, value);
      this.#onChange();
    };
    const widgets = widgetsFor(control, label, settings.look.values[index], (first, numbers) => {
      const value = [...settings.value(index)];
      value.splice(first, numbers.length, ...numbers);
      set(value);
    });
    const reset = element("button", { className: "undo", title: `Reset ${label}` }, ["↺"]);
    reset.ariaLabel = reset.title;
    reset.onclick = () => set(settings.look.values[index]);

    this.#refreshers.push(() => {
      reset.disabled = !settings.isChanged(index);
      for (const widget of widgets) {
        widget.show(settings.value(index));
      }
    });
    const lines = widgets.map((widget) => widget.element);
    return element("div", { className: "row" }, [
      element("span", { title: control.description }, [label]),
      element("div", {}, lines),
      reset,
    ]);
  }

  /**
   * @param {FileSwitch} fileSwitch
   * @returns {HTMLElement}
   */
  #fileRow(fileSwitch) {
    const label = spoken(fileSwitch.resource);
    const names = fileSwitch.choices.map((choice) => choice.name);
    const list = choiceWidget(names, label, (_, [place]) => {
      this.#settings.chooseFile(fileSwitch, place);
      this.#onChange();
    });
    this.#refreshers.push(() => list.show([this.#settings.chosenFile(fileSwitch)]));
    return element("div", { className: "row" }, [
      element("span", {}, [label]),
      element("div", {}, [list.element]),
    ]);
  }
}

/**
 * @param {string} name
 * @returns {string}
 */
function spoken(name) {
  return name.replaceAll("_", " ");
}
