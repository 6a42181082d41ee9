// The part of the address after `#`: NAME=VALUE pairs, joined by `&`.

/** @import { Control } from "./types.js" */

/** The page's own names. A shared parameter that has one of them is written with a dot in front. */
const RESERVED_NAMES = ["size", "time", "frames", "look", "orbit", "panel"];
const LARGEST_FLOAT = 3.4e38;
/** @type {Record<string, [number, number]>} */
const WHOLE_RANGES = { i32: [-(2 ** 31), 2 ** 31 - 1], u32: [0, 2 ** 32 - 1] };

/**
 * @param {string} hash
 * @returns {Map<string, string>}
 */
export function parseAddress(hash) {
  return new Map(new URLSearchParams(hash.replace(/^#/, "")));
}

/**
 * @param {Map<string, string>} pairs
 * @returns {string} Without the `#`.
 */
export function formatAddress(pairs) {
  const text = new URLSearchParams([...pairs]).toString();
  return text.replaceAll("%2C", ",").replaceAll("%3A", ":");
}

/**
 * As `--set` has it.
 * @param {Control} control
 * @returns {string}
 */
export function keyOf({ pass, name }) {
  if (pass !== null) {
    return `${pass}.${name}`;
  }
  return RESERVED_NAMES.includes(name) ? `.${name}` : name;
}

/**
 * @param {string | undefined} text Numbers with commas between.
 * @param {number} count
 * @returns {number[] | undefined} Nothing unless it is that many numbers.
 */
export function parseNumbers(text, count) {
  const numbers = (text ?? "").split(",").map((part) => (part.trim() ? Number(part) : NaN));
  const isValid = numbers.every((number) => Math.abs(number) <= LARGEST_FLOAT);
  return isValid && numbers.length === count ? numbers : undefined;
}

/**
 * @param {Control} control
 * @param {string} text
 * @returns {number[] | undefined} Nothing if it does not fit the control.
 */
export function parseValue(control, text) {
  const { widget, components } = control;
  if (widget === "toggle") {
    const index = ["false", "true", "0", "1"].indexOf(text);
    return index < 0 ? undefined : [index % 2];
  }
  if (widget === "choice") {
    const index = control.choices.findIndex((name) => name.toLowerCase() === text.toLowerCase());
    return index < 0 ? undefined : [index];
  }
  if (widget === "color" && /^#([0-9a-f]{2}){3,4}$/i.test(text)) {
    const [red, green, blue, alpha = 1] = fromHex(text);
    return [red, green, blue, alpha].slice(0, components);
  }

  const single = parseNumbers(text, 1);
  const numbers = single ? new Array(components).fill(single[0]) : parseNumbers(text, components);
  return numbers?.every((number) => canHold(control, number)) ? numbers : undefined;
}

/**
 * @param {Control} control
 * @param {number} number
 * @returns {boolean}
 */
export function canHold(control, number) {
  if (control.number === "f32") {
    return Math.abs(number) <= LARGEST_FLOAT;
  }
  const [least, most] = WHOLE_RANGES[control.number];
  return Number.isInteger(number) && number >= least && number <= most;
}

/**
 * @param {Control} control
 * @param {number[]} value
 * @returns {string}
 */
export function formatValue(control, value) {
  const used = value.slice(0, control.components);
  if (control.widget === "toggle") {
    return String(used[0] !== 0);
  }
  if (control.widget === "choice") {
    return control.choices[used[0]];
  }
  if (control.widget === "color" && fromHex(toHex(used)).join() === used.join()) {
    return toHex(used);
  }
  return used.join();
}

/**
 * @param {string} hex
 * @returns {number[]}
 */
export function fromHex(hex) {
  return (hex.match(/[0-9a-f]{2}/gi) ?? []).map((byte) => parseInt(byte, 16) / 255);
}

/**
 * @param {number[]} channels
 * @returns {string}
 */
export function toHex(channels) {
  const bytes = Uint8ClampedArray.from(channels, (channel) => 255 * channel);
  return `#${[...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
