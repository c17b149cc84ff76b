import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

export default [
  { ignores: ["dist/", "build/", "bench/build/"] },
  js.configs.recommended,
  ...ts.configs.recommended,
  { rules: { "no-eval": "error", "no-implied-eval": "error", "no-new-func": "error" } },
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
];
