// The lints for every page's scripts. `.ci/pages` runs them from the root of the repository.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Users' text must stay text: use make() or textContent.",
        })),
      ],
    },
  },
  { files: ["**/browser/*.js", "**/site/*.js"], languageOptions: { globals: globals.node } },
];
