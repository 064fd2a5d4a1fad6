// The tour: a lesson above the editor, with its program in the editor.
//
// The build writes the lessons into the page, from docs/tour.

import { find, make } from "../../view/page/dom.js";
import { DIALECTS, EXTENSIONS } from "./program.js";

/** @import { Program } from "./protocol.js" */

/**
 * @typedef {object} Lesson
 * @property {string} id `tour/cal/hello`, which is also its fragment.
 * @property {string} dialect
 * @property {string} title
 * @property {Element} prose
 * @property {Program} program
 */

/**
 * @param {HTMLElement} article
 * @returns {Lesson}
 */
function readLesson({ dataset: { id = "", title = "" }, children: [prose, listing] }) {
  const [, dialect, slug] = id.split("/");
  const { language, options } = DIALECTS[dialect];
  const name = `${slug}.${EXTENSIONS[language]}`;
  return {
    id,
    dialect,
    title,
    prose,
    program: { language, options, name, text: listing.textContent },
  };
}

const LESSONS = [...find("lessons", HTMLTemplateElement).content.querySelectorAll("article")].map(
  readLesson,
);

/**
 * The lesson with an id. Given less, as `tour/cal` or `tour`, it is the first of those that fit.
 * @param {string} id
 */
export function findLesson(id) {
  return LESSONS.find((lesson) => `${lesson.id}/`.startsWith(`${id}/`));
}

export class Tour {
  #menu = find("lesson-menu", HTMLSelectElement);

  constructor() {
    for (const [dialect, { title }] of Object.entries(DIALECTS)) {
      const options = LESSONS.filter((lesson) => lesson.dialect === dialect).map(
        ({ id, title }, index) => make("option", { value: id }, `${index + 1}. ${title}`),
      );
      this.#menu.append(make("optgroup", { label: title }, ...options));
    }
    this.#menu.addEventListener("change", () => (location.hash = this.#menu.value));
  }

  /**
   * Shows a lesson, or with none says what the playground is.
   * @param {Lesson | undefined} lesson
   */
  show(lesson) {
    const section = find("lesson", HTMLElement);
    section.hidden = !lesson;
    find("welcome", HTMLElement).hidden = !!lesson;
    if (!lesson) return;
    this.#menu.value = lesson.id;
    const title = find("lesson-title", HTMLAnchorElement);
    title.href = `#${lesson.id}`;
    title.textContent = `The ${DIALECTS[lesson.dialect].title} tour`;
    const text = find("lesson-text", HTMLElement);
    text.replaceChildren(lesson.prose);
    text.scrollTo(0, 0);
    const index = LESSONS.indexOf(lesson);
    leadTo("lesson-back", LESSONS[index - 1]);
    leadTo("lesson-next", LESSONS[index + 1]);
  }
}

/**
 * Points a link at a lesson. With none it leads nowhere, but can keep the focus.
 * @param {string} id
 * @param {Lesson | undefined} lesson
 */
function leadTo(id, lesson) {
  const link = find(id, HTMLAnchorElement);
  link.ariaDisabled = String(!lesson);
  link.href = `#${lesson?.id ?? find("lesson-menu", HTMLSelectElement).value}`;
}
