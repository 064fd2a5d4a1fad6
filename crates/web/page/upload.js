// Files from the visitor's own computer, chosen or dropped.

import { attempt, button, find, make, notify } from "../../view/page/dom.js";
import { startsWith } from "./filestore.js";
import { LARGEST, toProgram } from "./program.js";

/** @import { StoredFiles } from "./files.js" */
/** @import { Bytes, Listing } from "./protocol.js" */
/** @import { Session } from "./session.js" */
/** @import { Workspace } from "./workspace.js" */

/** @typedef {(name: string, bytes: Bytes) => Promise<void>} FileHandler */

/** All that the folder can hold. */
const LARGEST_FILE = 64 << 20;

export class Uploads {
  #workspace;
  #files;
  #session;

  /**
   * @param {Workspace} workspace
   * @param {StoredFiles} files
   * @param {Session} session
   */
  constructor(workspace, files, session) {
    this.#workspace = workspace;
    this.#files = files;
    this.#session = session;
    const open = this.#openOrStore.bind(this);
    const store = this.#store.bind(this);
    pick("open", "listing-picker", open);
    pick("add-file", "file-picker", store);
    acceptDrops((target) => (target.closest("#folder") ? store : open));
  }

  /**
   * Opens a file in the editor, whatever it seems to be.
   * @type {FileHandler}
   */
  async open(name, bytes) {
    const listing = await choose(name, await this.#read(name, bytes));
    if (listing) await this.#edit(listing);
  }

  /**
   * Opens a program, and puts data among the files.
   * @type {FileHandler}
   */
  async #openOrStore(name, bytes) {
    const listings = await this.#read(name, bytes);
    if (listings.every(({ language }) => !language)) return this.#store(name, bytes);
    const listing = await choose(name, listings);
    if (!listing) return;
    // One tape may call for another, with LIBRARY GET.
    for (const { name, image } of listings) {
      if (image) await this.#store(name, Uint8Array.from(image));
    }
    await this.#edit(listing);
  }

  /** @type {(name: string, bytes: Bytes) => Promise<Listing[]>} */
  #read(name, bytes) {
    return this.#session.client.call("openFile", name, bytes, {
      ...this.#workspace.program,
      text: "",
    });
  }

  /**
   * Opens a listing, with the options that are set for its language.
   * @param {Listing} listing
   */
  async #edit({ name, language, text, image }) {
    if (text.length > LARGEST)
      throw new Error(`it is larger than the limit of ${LARGEST >> 20} MiB`);
    const open = this.#workspace.program;
    language ??= open.language;
    const options = language === open.language ? open.options : {};
    const program = image
      ? toProgram({
          language,
          text,
          name: name.replace(/(\.bin)?$/i, ".fc"),
          options: { dialect: "bk0010" },
        })
      : toProgram({ language, text, name, options });
    if (program) await this.#workspace.add(program);
  }

  /** @type {FileHandler} */
  async #store(name, bytes) {
    const old = this.#files.get(name);
    const isOther = old && (old.length !== bytes.length || !startsWith(old, bytes));
    if (isOther && !confirm(`Replace the ${name} that is among the files?`)) return;
    await this.#session.client.call("putFile", name, bytes);
    this.#files.set(name, bytes);
    notify(`${name} is among the files, where programs can read it.`);
  }
}

/**
 * The only program in a file, or else the one that the visitor picks, if any.
 * @param {string} name
 * @param {Listing[]} listings
 * @returns {Promise<Listing | undefined>}
 */
async function choose(name, listings) {
  if (listings.length === 1) return listings[0];
  const dialog = find("archive", HTMLDialogElement);
  find("archive-name", HTMLElement).textContent = name;
  const choices = listings.map(({ name }, index) => make("button", { value: String(index) }, name));
  find("archive-programs", HTMLElement).replaceChildren(...choices);
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resume) => dialog.addEventListener("close", resume, { once: true }));
  return dialog.returnValue ? listings[Number(dialog.returnValue)] : undefined;
}

/**
 * @param {FileList | null} files
 * @param {FileHandler} handle
 */
async function read(files, handle) {
  for (const file of [...(files ?? [])]) {
    await attempt(`open ${file.name}`, async () => {
      if (file.size > LARGEST_FILE) throw new Error(`it is larger than ${LARGEST_FILE >> 20} MiB`);
      await handle(file.name, new Uint8Array(await file.arrayBuffer()));
    });
  }
}

/**
 * @param {string} buttonId
 * @param {string} pickerId
 * @param {FileHandler} handle
 */
function pick(buttonId, pickerId, handle) {
  const picker = find(pickerId, HTMLInputElement);
  button(buttonId, "choose a file", () => picker.click());
  picker.addEventListener("change", () => {
    read(picker.files, handle);
    picker.value = "";
  });
}

/** @param {(target: Element) => FileHandler} handlerFor */
function acceptDrops(handlerFor) {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      const { dataTransfer, target } = event;
      if (!dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && target instanceof Element)
        read(dataTransfer.files, handlerFor(target));
    });
  }
}
