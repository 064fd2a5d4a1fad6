// Light or dark: as the system has it, until the visitor chooses.

import { button } from "../../view/page/dom.js";
import { readSetting, writeSetting } from "./settings.js";

export function setUpTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (dataset.theme ? dataset.theme === "dark" : system.matches);
  const show = () => (control.ariaPressed = String(isDark()));
  const control = button("theme", "change the theme", () => {
    dataset.theme = isDark() ? "light" : "dark";
    writeSetting("theme", dataset.theme);
    show();
  });
  dataset.theme = readSetting("theme") ?? "";
  system.addEventListener("change", show);
  show();
}
