// Turns the browser's events into the input: the mouse, fingers and keys.
//
// As in glisten's window, the right button turns the camera and the wheel zooms. Two fingers do
// both. Where the shaders have no use for the left button, it and one finger turn the camera too.

import { LEFT_BUTTON, MIDDLE_BUTTON, RIGHT_BUTTON } from "./input.js";

/** @import { Input, Interests } from "./input.js" */
/** @import { Viewport } from "./viewport.js" */
/** @import { Pair } from "./types.js" */

const PIXELS_PER_NOTCH = 100;
const LINES_PER_NOTCH = 3;
/** Spreading two fingers to e times their distance zooms by as much. */
const NOTCHES_PER_SPREAD = 10;

export class Gestures {
  #viewport;
  #input;
  #interests;
  #onChange;
  /** @type {Map<number, PointerEvent>} The latest event of each finger that is down. */
  #fingers = new Map();
  /** Until all fingers have lifted, the one that is left does nothing. */
  #hasPinched = false;

  /**
   * @param {Viewport} viewport
   * @param {Input} input
   * @param {Interests} interests
   * @param {() => void} onChange For what should show even while the picture is paused.
   */
  constructor(viewport, input, interests, onChange) {
    this.#viewport = viewport;
    this.#input = input;
    this.#interests = interests;
    this.#onChange = onChange;
  }

  listen() {
    const { canvas } = this.#viewport;
    const { camera, mouse, buttons } = this.#interests;
    canvas.classList.toggle("touchable", camera || mouse || buttons);
    canvas.addEventListener("pointerdown", (event) => this.#onPointerDown(event));
    canvas.addEventListener("pointermove", (event) => this.#onPointerMove(event));
    canvas.addEventListener("pointerup", (event) => this.#onPointerUp(event));
    canvas.addEventListener("pointercancel", (event) => this.#onPointerUp(event));
    canvas.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    if (camera || buttons) {
      canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    }
    addEventListener("keydown", (event) => this.#onKey(event, true));
    addEventListener("keyup", (event) => this.#onKey(event, false));
    // A window that loses the focus is not told when keys and buttons go up.
    addEventListener("blur", () => this.#input.releaseAll());
  }

  /** @param {PointerEvent} event */
  #onPointerDown(event) {
    this.#viewport.canvas.setPointerCapture(event.pointerId);
    if (event.pointerType === "touch") {
      this.#fingers.set(event.pointerId, event);
    }
    if (this.#fingers.size > 1) {
      this.#hasPinched = true;
      this.#input.setButtons(0);
    } else {
      this.#follow(event);
    }
  }

  /** @param {PointerEvent} event */
  #onPointerMove(event) {
    const before = [...this.#fingers.values()];
    if (this.#fingers.has(event.pointerId)) {
      this.#fingers.set(event.pointerId, event);
    }
    if (this.#fingers.size === 2) {
      this.#pinch(before, [...this.#fingers.values()]);
    } else if (!this.#hasPinched) {
      this.#follow(event);
    }
  }

  /** @param {PointerEvent} event */
  #onPointerUp(event) {
    this.#fingers.delete(event.pointerId);
    this.#hasPinched &&= this.#fingers.size > 0;
    this.#input.setButtons(0);
    this.#onChange();
  }

  /** @param {PointerEvent} event */
  #follow(event) {
    const input = this.#input;
    const place = this.#viewport.placeOf(event);
    const turning = this.#interests.buttons ? RIGHT_BUTTON : RIGHT_BUTTON | LEFT_BUTTON;
    if (input.buttons & turning) {
      this.#turn([place[0] - input.mouse[0], place[1] - input.mouse[1]]);
    }
    input.move(place);
    input.setButtons(event.buttons & (LEFT_BUTTON | RIGHT_BUTTON | MIDDLE_BUTTON));
    if (input.buttons) {
      this.#onChange();
    }
  }

  /**
   * @param {PointerEvent[]} before
   * @param {PointerEvent[]} after
   */
  #pinch(before, after) {
    const [from, to] = [before, after].map(([first, second]) => ({
      clientX: (first.clientX + second.clientX) / 2,
      clientY: (first.clientY + second.clientY) / 2,
      spread: Math.max(
        Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY),
        1,
      ),
    }));
    const [start, end] = [from, to].map((middle) => this.#viewport.placeOf(middle));
    this.#turn([end[0] - start[0], end[1] - start[1]]);
    this.#zoom(NOTCHES_PER_SPREAD * Math.log(to.spread / from.spread));
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    // Inside another page the wheel scrolls that, until the visitor has clicked the picture.
    const isOurs = window.parent === window || document.hasFocus();
    if (isOurs && (this.#interests.camera || this.#interests.wheel)) {
      event.preventDefault();
      const isInPixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL;
      this.#zoom(-event.deltaY / (isInPixels ? PIXELS_PER_NOTCH : LINES_PER_NOTCH));
    }
  }

  /** @param {Pair} moved */
  #turn(moved) {
    if (this.#interests.camera) {
      this.#input.orbit.turn(moved);
    }
  }

  /** @param {number} notches */
  #zoom(notches) {
    this.#input.wheel += notches;
    if (this.#interests.camera) {
      this.#input.orbit.zoom(notches);
    }
    this.#onChange();
  }

  /**
   * @param {KeyboardEvent} event
   * @param {boolean} isDown
   */
  #onKey(event, isDown) {
    // Releases always get through, so that nothing stays held.
    const getsThrough = !isDown || isForPicture(event);
    if (!this.#interests.keys || !getsThrough || event.keyCode > 255) {
      return;
    }
    // Shaders number the keys as this old property does.
    this.#input.setKey(event.keyCode, isDown);
    if (isDown && (event.key === " " || event.key.startsWith("Arrow"))) {
      event.preventDefault();
    }
  }
}

/**
 * Whether a key is meant for no control, and for none of the browser's own shortcuts.
 * @param {KeyboardEvent} event
 * @returns {boolean}
 */
export function isForPicture({ target, key, ctrlKey, metaKey, altKey }) {
  const takers = ["dialog", "select", "[type=number]"];
  if (key === " " || key === "Enter") {
    takers.push("button", "summary", "input:not([type=range])");
  } else if (key.length > 1) {
    takers.push("input");
  }
  const isTaken = target instanceof Element && target.closest(takers.join());
  return !isTaken && !ctrlKey && !metaKey && !altKey;
}

/**
 * What a visitor can do with the picture, in a line.
 * @param {Interests} interests
 * @param {boolean} isTouch
 * @returns {string}
 */
export function gestureHint({ camera, buttons }, isTouch) {
  if (!camera) {
    return "";
  }
  if (isTouch) {
    return buttons ? "Turn and zoom with two fingers." : "Drag to turn, and pinch to zoom.";
  }
  return `Drag${buttons ? " with the right button" : ""} to turn, and scroll to zoom.`;
}
