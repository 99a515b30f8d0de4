import js from "@eslint/js";
import globals from "globals";
import { checked, isTest, runsInBrowser } from "./files.js";

/**
 * @param {string[]} files
 * @param {import("eslint").Linter.Globals} known
 */
const withGlobals = (files, known) => (files.length ? [{ files, languageOptions: { globals: known } }] : []);

export default [
  js.configs.recommended,
  { linterOptions: { reportUnusedDisableDirectives: "error" }, rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  ...withGlobals(checked.filter((file) => !runsInBrowser(file)), globals.node),
  // Browser tests pass functions to the page.
  ...withGlobals(checked.filter((file) => runsInBrowser(file) || isTest(file)), globals.browser),
];
