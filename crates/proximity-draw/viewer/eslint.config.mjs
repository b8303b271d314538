import js from "@eslint/js";
import globals from "globals";

// The page's scripts share one scope, so the type checker is what finds undefined names there.
export default [
  js.configs.recommended,
  { files: ["*.js"], languageOptions: { sourceType: "script" }, rules: { "no-undef": "off" } },
  { files: ["**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
