// Shows the project's files, and downloads its bundle.

import { storedBytes } from "./data.js";
import { byId, element } from "./dom.js";
import { zipEntries } from "./zip.js";

const FIRST_FILE = "pipeline.ron";
const NOT_FOR_READING = /^bundle\.ron$|\.(png|jpe?g|hdr|exr|obj)$/i;
const LONGEST_HIGHLIGHTED = 300_000;
const KEYWORDS =
  "alias|break|case|const|continue|default|discard|else|false|fn|for|if|in|inout|let|loop|out|" +
  "override|return|struct|switch|true|uniform|var|void|while";
/** Each group is named after the class that colours it. */
const TOKENS = new RegExp(
  [
    String.raw`(?<comment>//.*|/\*[^]*?(?:\*/|$))`,
    String.raw`(?<text>"(?:[^"\\\n]|\\.)*")`,
    String.raw`(?<keyword>[@#]\w+|\b(?:${KEYWORDS})\b)`,
    String.raw`(?<number>\b\d[\w.]*)`,
  ].join("|"),
  "g",
);

export function showSources() {
  const list = byId("files");
  if (!list.firstChild) {
    listFiles(list);
  }
  /** @type {HTMLDialogElement} */ (byId("reader")).showModal();
}

export function downloadBundle() {
  const zip = new Blob([storedBytes("bundle")], { type: "application/octet-stream" });
  const words = document.title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["preset"];
  const href = URL.createObjectURL(zip);
  element("a", { href, download: `${words.join("-")}.glisten` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {HTMLElement} list */
function listFiles(list) {
  const files = [...zipEntries(storedBytes("bundle"))].filter(
    ([name]) => !NOT_FOR_READING.test(name),
  );
  files.sort(([a], [b]) => rankOf(a) - rankOf(b));

  const buttons = files.map(([name, read]) => {
    const button = element("button", {}, [name]);
    button.onclick = async () => {
      for (const other of list.children) {
        other.ariaPressed = String(other === button);
      }
      const code = byId("code");
      code.replaceChildren(highlighted(decodeText(await read())));
      code.scrollTo(0, 0);
    };
    return button;
  });
  list.append(...buttons);
  buttons[0].click();
}

/**
 * The pipeline comes first, and the library's files last.
 * @param {string} name
 * @returns {number}
 */
function rankOf(name) {
  if (name === FIRST_FILE) {
    return 0;
  }
  return name.startsWith("glisten-lib/") ? 2 : 1;
}

/**
 * Files are stored as their author saved them.
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function decodeText(bytes) {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if ((first === 0xff && second === 0xfe) || second === 0) {
    encoding = "utf-16le";
  } else if ((first === 0xfe && second === 0xff) || first === 0) {
    encoding = "utf-16be";
  }

  let text;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}

/**
 * @param {string} text
 * @returns {DocumentFragment}
 */
function highlighted(text) {
  const parts = document.createDocumentFragment();
  const tokens = text.length > LONGEST_HIGHLIGHTED ? [] : text.matchAll(TOKENS);
  let copied = 0;
  for (const { 0: token, index, groups = {} } of tokens) {
    const className = Object.keys(groups).find((name) => groups[name]);
    parts.append(text.slice(copied, index), element("span", { className }, [token]));
    copied = index + token.length;
  }
  parts.append(text.slice(copied));
  return parts;
}
