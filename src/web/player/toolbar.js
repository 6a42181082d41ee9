// The buttons over the picture, their keys, and their fading while the visitor only looks.

import { byId } from "./dom.js";
import { isForPicture } from "./gestures.js";
import { downloadBundle, showSources } from "./sources.js";

/** @import { Playback } from "./playback.js" */

const IDLE_AFTER_MS = 3500;

/** What works with no GPU too. */
export function connectToolbar() {
  const reader = /** @type {HTMLDialogElement} */ (byId("reader"));
  byId("read").onclick = showSources;
  byId("close-reader").onclick = () => reader.close();
  reader.onclick = (event) => event.target === reader && reader.close();
  byId("download").onclick = downloadBundle;
  byId("download-too").onclick = downloadBundle;

  byId("tune").onclick = () => showPanel(!isPanelOpen());
  byId("close-panel").onclick = () => {
    showPanel(false);
    byId("tune").focus();
  };
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !reader.open) {
      showPanel(false);
    }
  });

  byId("full-screen").hidden = !document.fullscreenEnabled;
  byId("full-screen").onclick = toggleFullScreen;
  fadeWhenIdle();

  // What was clicked would keep the focus, and take the next Space for itself.
  addEventListener("click", ({ detail, target }) => {
    const isByPointer = detail > 0;
    const clicked = target instanceof Element && target.closest("button, summary, [type=checkbox]");
    if (isByPointer && clicked && document.activeElement instanceof HTMLElement && !reader.open) {
      document.activeElement.blur();
    }
  });
}

/**
 * @param {Playback} playback
 * @param {boolean} hasKeys False where the shaders read the keys themselves.
 */
export function connectPause(playback, hasKeys) {
  const button = byId("pause");
  const setPaused = (/** @type {boolean} */ isPaused) => {
    playback.isPaused = isPaused;
    document.body.classList.toggle("paused", isPaused);
    button.title = isPaused ? "Play" : "Pause";
    button.ariaLabel = button.title;
  };
  button.onclick = () => setPaused(!playback.isPaused);

  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  reducedMotion.onchange = () => setPaused(reducedMotion.matches);
  setPaused(reducedMotion.matches);

  addEventListener("keydown", (event) => {
    if (!hasKeys || event.repeat || !isForPicture(event)) {
      return;
    }
    if (event.key === " ") {
      event.preventDefault();
      setPaused(!playback.isPaused);
    } else if (event.key.toLowerCase() === "f") {
      toggleFullScreen();
    }
  });
}

/** @returns {boolean} */
function isPanelOpen() {
  return document.body.classList.contains("tuning");
}

/** @param {boolean} isOpen */
export function showPanel(isOpen) {
  document.body.classList.toggle("tuning", isOpen);
  byId("tune").ariaExpanded = String(isOpen);
}

function toggleFullScreen() {
  if (document.fullscreenElement) {
    document.exitFullscreen();
  } else if (document.fullscreenEnabled) {
    document.documentElement.requestFullscreen();
  }
}

function fadeWhenIdle() {
  let timer = 0;
  const wake = () => {
    document.body.classList.remove("idle");
    clearTimeout(timer);
    timer = setTimeout(() => document.body.classList.add("idle"), IDLE_AFTER_MS);
  };
  for (const type of ["pointermove", "pointerdown", "keydown"]) {
    addEventListener(type, wake);
  }
  wake();
}
