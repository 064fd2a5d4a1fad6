// Files from the visitor's own computer, chosen or dropped.

import { attempt, button, find } from "../../view/page/dom.js";

/** @import { Bytes } from "./protocol.js" */

/** @typedef {(name: string, bytes: Bytes) => Promise<unknown>} FileHandler */

/** All that the folder can hold. */
const LARGEST = 64 << 20;

/**
 * @param {FileList | null | undefined} files
 * @param {FileHandler} take
 */
async function read(files, take) {
  for (const file of [...(files ?? [])]) {
    await attempt(`open ${file.name}`, async () => {
      if (file.size > LARGEST) throw new Error(`it is larger than ${LARGEST >> 20} MiB`);
      await take(file.name, new Uint8Array(await file.arrayBuffer()));
    });
  }
}

/**
 * @param {string} buttonId
 * @param {string} pickerId
 * @param {FileHandler} take
 */
function pick(buttonId, pickerId, take) {
  const picker = find(pickerId, HTMLInputElement);
  button(buttonId, "choose a file", () => picker.click());
  picker.addEventListener("change", () => {
    read(picker.files, take);
    picker.value = "";
  });
}

/**
 * @param {FileHandler} open Takes a file that may be a listing or data.
 * @param {FileHandler} store Takes one that is meant for the folder.
 */
export function acceptFiles(open, store) {
  pick("open", "listing-picker", open);
  pick("add-file", "file-picker", store);
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      const isForFolder = event.target instanceof Element && event.target.closest("#folder");
      if (type === "drop") read(event.dataTransfer.files, isForFolder ? store : open);
    });
  }
}
