import assert from "node:assert/strict";
import { test } from "node:test";

import { formatAddress, parseAddress } from "../../../src/web/player/address.js";
import { Settings } from "../../../src/web/player/settings.js";

const NUMBER = { widget: "number", number: "f32", components: 1, choices: [] };
const CONTROLS = [
  { ...NUMBER, pass: null, name: "size" },
  { ...NUMBER, pass: "a & b=#é", name: "place", components: 3 },
  { ...NUMBER, pass: "a", name: "count", number: "u32" },
  { ...NUMBER, pass: "a", name: "ink", widget: "color", components: 4 },
  { ...NUMBER, pass: "a", name: "lit", widget: "toggle", number: "u32" },
  { ...NUMBER, pass: "a", name: "sky", widget: "choice", number: "u32", choices: ["1", "A, b"] },
];
const ZEROS = CONTROLS.map(() => [0, 0, 0, 0]);
const PROGRAM = {
  looks: [null, "50% + more"].map((name) => ({ name, stage: 0, values: ZEROS })),
  firstLook: 1,
  stages: [{ controls: CONTROLS }],
  switches: [],
};

function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function randomValue({ widget, number, components }, random) {
  const one = () => {
    if (widget === "color") {
      return Math.floor(random() * 256) / 255;
    }
    return number === "u32" ? Math.round(random()) : (random() - 0.5) * 10 ** (random() * 60 - 30);
  };
  return Array.from({ length: components }, one);
}

function usedValues(settings) {
  return CONTROLS.map(({ components }, index) => settings.value(index).slice(0, components));
}

test("any settings come back from their address", () => {
  const random = seeded(13);
  for (let round = 0; round < 300; round++) {
    const settings = new Settings(PROGRAM, new Map());
    settings.chooseLook(PROGRAM.looks[Math.round(random())]);
    CONTROLS.forEach((control, index) => settings.setValue(index, randomValue(control, random)));

    const url = new URL(`file:///page.html#${formatAddress(settings.toAddress())}`);
    const address = parseAddress(url.hash);
    const back = new Settings(PROGRAM, address);
    assert.equal(back.look, settings.look);
    assert.deepEqual(usedValues(back), usedValues(settings));
    assert.ok(!address.has("size"));
  }
});

test("values that do not fit are passed over", () => {
  const hash = "#look=Gone&.size=1e99&place=1,2&count=-1&a.ink=%23fff&lit=maybe&sky=7&%=%zz&=";
  assert.equal(new Settings(PROGRAM, parseAddress(hash)).toAddress().size, 0);
});
