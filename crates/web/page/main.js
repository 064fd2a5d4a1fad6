// Starts the playground, or says why it cannot start.

import { find } from "../../view/page/dom.js";

if (location.protocol === "file:") {
  find("needs-host", HTMLElement).hidden = false;
  document.querySelector("header")?.remove();
  document.querySelector("main")?.remove();
} else {
  import("./playground.js");
}
