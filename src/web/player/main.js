// Starts the page. The body's `data-state` is "loading", "playing", "done" or "error".

import { parseAddress, parseNumbers } from "./address.js";
import { Orbit } from "./camera.js";
import { readProgram } from "./data.js";
import { byId } from "./dom.js";
import { asksForExactFrames, drawExactFrames } from "./exact.js";
import { Gestures, gestureHint } from "./gestures.js";
import { Input, interestsOf } from "./input.js";
import { Link } from "./link.js";
import { Panel } from "./panel.js";
import { Playback } from "./playback.js";
import { Viewport } from "./viewport.js";
import { Settings } from "./settings.js";
import { connectPause, connectToolbar, showPanel } from "./toolbar.js";

/** @import { Program } from "./types.js" */

const COPIED_FOR_MS = 1500;

/** @param {"loading" | "playing" | "done" | "error"} state */
function setState(state) {
  if (document.body.dataset.state !== state) {
    document.body.dataset.state = state;
  }
}

/** @param {string} notice */
function setNotice(notice) {
  if (byId("notice").textContent !== notice) {
    byId("notice").textContent = notice;
  }
}

/** @param {unknown} error */
function showFailure(error) {
  console.error(error);
  const why = error instanceof Error ? error.message : String(error);
  setNotice(document.getElementById("still") ? `This is a still. ${why}` : why);
  showPanel(false);
  setState("error");
}

/**
 * @param {Program} program
 * @param {Viewport} viewport
 * @param {Map<string, string>} address
 */
function playLive(program, viewport, address) {
  const settings = new Settings(program, address);
  const input = new Input(program, parseNumbers(address.get("orbit"), 3));
  const link = new Link(program, settings, input, address);
  const [time] = parseNumbers(address.get("time"), 1) ?? [program.start?.time ?? 0];
  const playback = new Playback(
    program,
    { viewport, input, selection: settings.selection(), time },
    {
      onLoading: () => setState("loading"),
      onPicture: () => setState("playing"),
      onNotice: setNotice,
      onFailure: showFailure,
    },
  );

  const applySettings = () => {
    panel.refresh();
    playback.select(settings.selection());
    link.updateSoon();
  };
  const panel = new Panel(program, settings, applySettings);
  byId("reset").onclick = () => {
    settings.reset();
    input.orbit = new Orbit(program.camera, program.start?.orbit);
    applySettings();
    playback.restart(time);
  };
  byId("copy").hidden = !navigator.clipboard || window.parent !== window;
  byId("copy").onclick = () => copyLink(link);

  const interests = interestsOf(program.stages);
  const gestures = new Gestures(viewport, input, interests, () => {
    playback.redraw();
    link.updateSoon();
  });
  gestures.listen();
  const remembers = program.stages.some((stage) => stage.remembers);
  document.body.classList.toggle("paintable", remembers && interests.buttons);
  byId("hint").textContent = gestureHint(interests, matchMedia("(pointer: coarse)").matches);

  connectPause(playback, !interests.keys);
  showPanel(address.get("panel") === "open");
  playback.start();
}

/** @param {Link} link */
async function copyLink(link) {
  const button = byId("copy");
  try {
    await navigator.clipboard.writeText(link.toString());
    button.textContent = "Copied";
  } catch {
    button.textContent = "Not allowed";
  }
  setTimeout(() => (button.textContent = "Copy link"), COPIED_FOR_MS);
}

async function startPage() {
  const address = parseAddress(location.hash);
  const isExact = asksForExactFrames(address);
  document.body.classList.toggle("exact", isExact);
  document.body.classList.toggle("bare", isExact || address.get("panel") === "off");
  setState("loading");
  // The page's own changes to the address cause no such event.
  addEventListener("hashchange", () => {
    setState("loading");
    location.reload();
  });
  connectToolbar();

  if (!window.DecompressionStream) {
    throw new Error("It needs a newer browser, with WebGPU.");
  }
  const program = await readProgram();
  const viewport = new Viewport(/** @type {HTMLCanvasElement} */ (byId("picture")), program);
  if (isExact) {
    await drawExactFrames(program, viewport, address);
    setState("done");
  } else {
    playLive(program, viewport, address);
  }
}

startPage().catch(showFailure);
