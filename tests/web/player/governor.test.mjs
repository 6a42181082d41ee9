import assert from "node:assert/strict";
import { test } from "node:test";

import { Governor } from "../../../src/web/player/governor.js";

/** Plays for two minutes on a display that shows a frame only at its next refresh. */
function play({ fullCost, fixedCost = 0, refresh = 1000 / 60, pixelRatio = 2, scale = 1 }) {
  const governor = new Governor(scale);
  const frames = [];
  for (let now = 0; now < 120_000;) {
    const cost = fixedCost + fullCost(now) * governor.scale ** 2;
    const time = refresh * Math.ceil(cost / refresh);
    now += time;
    frames.push({ now, time, scale: governor.scale });
    governor.record(time, pixelRatio);
  }
  return frames;
}

function shareOf(frames, isWanted) {
  return frames.filter(isWanted).length / frames.length;
}

test("a quick GPU keeps every pixel", () => {
  assert.ok(play({ fullCost: () => 5 }).every((frame) => frame.scale === 1));
});

test("any slower GPU soon holds a fair rate, at no less than it needs, and seldom changes", () => {
  for (let cost = 20; cost < 1400; cost *= 1.3) {
    const settled = play({ fullCost: () => cost }).filter((frame) => frame.now > 15_000);
    assert.ok(shareOf(settled, (frame) => frame.time < 38) > 0.95, `cost ${cost}`);
    assert.ok(shareOf(settled, (frame) => cost * frame.scale ** 2 > 10) > 0.9, `cost ${cost}`);
    const changes = settled.filter((frame, index) => frame.scale !== settled[index - 1]?.scale);
    assert.ok(changes.length <= 12, `cost ${cost} changed ${changes.length} times`);
  }
});

test("it keeps every pixel where fewer would not help", () => {
  for (const slow of [{ refresh: 1000 / 30 }, { fixedCost: 60 }]) {
    const settled = play({ fullCost: () => 2, ...slow }).filter((frame) => frame.now > 10_000);
    assert.ok(settled.every((frame) => frame.scale === 1));
  }
});

test("it goes back up when the work gets lighter", () => {
  const frames = play({ fullCost: (now) => (now < 10_000 ? 200 : 5) });
  assert.ok(frames.some((frame) => frame.scale < 0.5));
  assert.equal(frames.at(-1).scale, 1);
});
