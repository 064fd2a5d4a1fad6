// Small aids for working with the page.

/**
 * The element with an id, which must be of a given type.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new TypeError(`the page has no ${type.name} called ${id}`);
}

/**
 * A new element. Strings among its children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the browser has no canvas to draw on");
  return context;
}

/** @type {ReturnType<typeof setTimeout> | undefined} */
let noticeTimer;

/**
 * Tells the user something, for long enough to read it.
 * @param {string} message
 */
export function notify(message) {
  const notice = find("notice", HTMLElement);
  notice.textContent = message;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => notice.replaceChildren(), 4000 + 60 * message.length);
}

/**
 * Does something, and tells the user if it fails.
 * @param {string} what A verb and its object.
 * @param {() => unknown} action
 */
export async function attempt(what, action) {
  try {
    await action();
  } catch (error) {
    notify(`Cannot ${what}: ${error instanceof Error ? error.message : error}`);
  }
}

/**
 * Gives a button its job.
 * @param {string} id
 * @param {string} what The job, as a verb and its object.
 * @param {() => unknown} action
 */
export function button(id, what, action) {
  const element = find(id, HTMLButtonElement);
  element.addEventListener("click", () => attempt(what, action));
  return element;
}

/**
 * Waits for the next frame, or for a moment in a hidden tab, which has no frames.
 * @returns {Promise<unknown>}
 */
export function nextFrame() {
  return new Promise((resume) => {
    if (!document.hidden) requestAnimationFrame(resume);
    setTimeout(resume, 100);
  });
}
