// The pointer and the keys, as shaders see them. Places are from 0 to 1 over the picture.

import { Orbit } from "./camera.js";

/** @import { Pair, Program, Stage } from "./types.js" */

export const LEFT_BUTTON = 1;
export const RIGHT_BUTTON = 2;
export const MIDDLE_BUTTON = 4;

export class Input {
  /** @type {Pair} */
  mouse;
  /** @type {Pair} Where the left button last went down. */
  press = [0.5, 0.5];
  /** @type {Pair | null} Where the pointer last was with the left button held. */
  grip;
  /** @type {Pair} The sum of all movement with the left button held. */
  drag = [0, 0];
  buttons = 0;
  /** The buttons that went down since the last frame. */
  clicks = 0;
  wheel = 0;
  /** @type {number[]} A bit for each key that is held. */
  keys = new Array(8).fill(0);
  /** @type {number[] | null} The year, the month from 0, the day, and seconds since midnight. */
  date = null;

  /**
   * @param {Program} program
   * @param {number[] | undefined} orbit In place of the program's.
   */
  constructor({ camera, start }, orbit) {
    this.mouse = start?.mouse ?? [0.5, 0.5];
    this.grip = start?.grip ?? null;
    this.orbit = new Orbit(camera, orbit ?? start?.orbit);
  }

  /** @param {Pair} place */
  move(place) {
    if (this.buttons & LEFT_BUTTON) {
      const [x, y] = this.drag;
      this.drag = [x + place[0] - this.mouse[0], y + place[1] - this.mouse[1]];
      this.grip = place;
    }
    this.mouse = place;
  }

  /** @param {number} buttons All that are held now. */
  setButtons(buttons) {
    const pressed = buttons & ~this.buttons;
    this.buttons = buttons;
    this.clicks |= pressed;
    if (pressed & LEFT_BUTTON) {
      this.press = this.mouse;
      this.grip = this.mouse;
    }
  }

  /**
   * @param {number} code From 0 to 255.
   * @param {boolean} isDown
   */
  setKey(code, isDown) {
    const bit = 1 << (code % 32);
    const word = Math.floor(code / 32);
    this.keys[word] = isDown ? this.keys[word] | bit : this.keys[word] & ~bit;
  }

  releaseAll() {
    this.buttons = 0;
    this.keys.fill(0);
  }

  /** @param {Date} now */
  setDate(now) {
    const wholeSeconds = 3600 * now.getHours() + 60 * now.getMinutes() + now.getSeconds();
    const seconds = wholeSeconds + now.getMilliseconds() / 1000;
    this.date = [now.getFullYear(), now.getMonth(), now.getDate(), seconds];
  }

  endFrame() {
    this.clicks = 0;
  }
}

/** @typedef {Record<"camera" | "mouse" | "buttons" | "wheel" | "keys", boolean>} Interests */

/**
 * What a program's shaders listen to. The page leaves all else to the browser.
 * @param {Stage[]} stages
 * @returns {Interests}
 */
export function interestsOf(stages) {
  const fields = stages.flatMap((stage) => stage.passes).flatMap((pass) => pass.uniforms.fields);
  const supplied = new Set(fields.map((field) => field.kind === "supplied" && field.name));
  const readsAny = (/** @type {string[]} */ ...names) => names.some((name) => supplied.has(name));
  return {
    camera: readsAny("view", "inverseView", "viewProjection", "inverseViewProjection", "position"),
    mouse: readsAny("mouse", "pointerRay"),
    buttons: readsAny("buttons", "clicks", "press", "grip", "drag"),
    wheel: readsAny("wheel"),
    keys: readsAny("keys"),
  };
}
