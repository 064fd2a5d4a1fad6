// The visitor's small choices, kept in the browser's local storage.

/**
 * Reads a setting. A browser may refuse all storage.
 * @param {string} name
 */
export function readSetting(name) {
  try {
    return localStorage.getItem(`rubout.${name}`);
  } catch {
    return null;
  }
}

/**
 * Keeps a setting, if the browser will.
 * @param {string} name
 * @param {string} value
 */
export function writeSetting(name, value) {
  try {
    localStorage.setItem(`rubout.${name}`, value);
  } catch {
    // It is only a convenience.
  }
}
