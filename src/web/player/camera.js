// The orbit camera: right-handed, y up, looking down -z, with depth from 0 at `near` to 1 at `far`.
// A matrix is a list of its columns' numbers.

import { clamp } from "./util.js";

/** @import { Lens, Pair } from "./types.js" */

/** A drag across the picture is this share of a whole turn. */
const TURN_SPEED = 0.75;
const ZOOM_PER_NOTCH = 0.1;
const DEGREE = Math.PI / 180;

/** How far the visitor has moved the camera from the pipeline's. */
export class Orbit {
  #lens;

  /**
   * @param {Lens} lens
   * @param {number[]} numbers
   */
  constructor(lens, [yaw, pitch, logDistance] = [0, 0, 0]) {
    this.#lens = lens;
    this.yaw = yaw;
    this.pitch = pitch;
    this.logDistance = logDistance;
  }

  /** @returns {number[]} */
  numbers() {
    return [this.yaw, this.pitch, this.logDistance];
  }

  /** @param {Pair} moved From 0 to 1 over the picture. */
  turn([x, y]) {
    this.yaw -= x * 2 * Math.PI * TURN_SPEED;
    this.pitch += y * Math.PI * TURN_SPEED;
    // What went beyond the range is forgotten, so that turning back acts at once.
    this.pitch = this.pose().pitch - new Orbit(this.#lens).pose().pitch;
  }

  /** @param {number} notches */
  zoom(notches) {
    this.logDistance -= notches * ZOOM_PER_NOTCH;
    this.logDistance = Math.log(this.pose().distance / new Orbit(this.#lens).pose().distance);
  }

  /**
   * Where the camera is, seen from its target, within its ranges.
   * @returns {{yaw: number, pitch: number, distance: number}}
   */
  pose() {
    const { position, target, pitchRange, distanceRange } = this.#lens;
    const [lowest, highest] = pitchRange.map((degrees) => degrees * DEGREE);
    const [x, y, z] = position.map((value, axis) => value - target[axis]);
    const pitch = clamp(Math.atan2(y, Math.hypot(x, z)), lowest, highest);
    const distance = clamp(Math.hypot(x, y, z), ...distanceRange);
    return {
      yaw: Math.atan2(x, z) + this.yaw,
      pitch: clamp(pitch + this.pitch, lowest, highest),
      distance: clamp(distance * Math.exp(this.logDistance), ...distanceRange),
    };
  }
}

/**
 * The fields of the `camera` uniform.
 * @param {Lens} lens
 * @param {{orbit: Orbit, mouse: Pair}} input
 * @param {number} time
 * @param {number} aspect
 * @param {number} widening Multiplies how much the camera sees across, at any distance.
 * @returns {Record<string, number[]>}
 */
export function cameraValues(lens, { orbit, mouse }, time, aspect, widening) {
  const pose = orbit.pose();
  const yaw = pose.yaw + ((lens.spin * time) % 360) * DEGREE;
  const { sin, cos } = Math;
  const right = [cos(yaw), 0, -sin(yaw)];
  const up = [-sin(yaw) * sin(pose.pitch), cos(pose.pitch), -cos(yaw) * sin(pose.pitch)];
  const back = [sin(yaw) * cos(pose.pitch), sin(pose.pitch), cos(yaw) * cos(pose.pitch)];
  const position = lens.target.map((value, axis) => value + pose.distance * back[axis]);

  const axes = [right, up, back];
  const inverseView = [...right, 0, ...up, 0, ...back, 0, ...position, 1];
  const view = [0, 1, 2].flatMap((column) => [...axes.map((axis) => axis[column]), 0]);
  view.push(...axes.map((axis) => -dot(axis, position)), 1);

  const { near, far } = lens;
  const height = widening * Math.tan((lens.fov * DEGREE) / 2);
  const width = height * aspect;
  const depth = far / (near - far);
  const projection = [
    [1 / width, 0, 0, 0],
    [0, 1 / height, 0, 0],
    [0, 0, depth, -1],
    [0, 0, depth * near, 0],
  ].flat();
  const inverseProjection = [
    [width, 0, 0, 0],
    [0, height, 0, 0],
    [0, 0, 0, 1 / (depth * near)],
    [0, 0, -1, 1 / near],
  ].flat();

  const inView = [(2 * mouse[0] - 1) * width, (1 - 2 * mouse[1]) * height, -1, 0];
  const ray = transform(inverseView, inView).slice(0, 3);
  return {
    view,
    projection,
    viewProjection: multiply(projection, view),
    inverseView,
    inverseProjection,
    inverseViewProjection: multiply(inverseView, inverseProjection),
    position,
    focus: lens.target,
    near: [near],
    far: [far],
    pointerRay: ray.map((value) => value / Math.hypot(...ray)),
  };
}

/**
 * @param {number[]} a
 * @param {number[]} b
 * @returns {number}
 */
function dot(a, b) {
  return a.reduce((sum, value, index) => sum + value * b[index], 0);
}

/**
 * @param {number[]} matrix
 * @param {number[]} vector
 * @returns {number[]}
 */
function transform(matrix, vector) {
  const rowOf = (/** @type {number} */ row) => [0, 4, 8, 12].map((column) => matrix[column + row]);
  return [0, 1, 2, 3].map((row) => dot(rowOf(row), vector));
}

/**
 * @param {number[]} left
 * @param {number[]} right
 * @returns {number[]}
 */
function multiply(left, right) {
  return [0, 4, 8, 12].flatMap((column) => transform(left, right.slice(column, column + 4)));
}
