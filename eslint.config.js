import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

const forbid = (...patterns) => ({ "no-restricted-imports": ["error", { patterns }] });
const nodeModules = { group: ["node:*"], message: "The compiler core runs in a browser." };
const outerLayer = (...folders) => ({
  group: folders.map((folder) => `**/${folder}/**`),
  message: "Imports point one way: src, targets, grammar.",
});

export default defineConfig(
  { ignores: ["dist", "**/*.generated.ts"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["{grammar,targets,src}/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
    },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
    },
  },
  { files: ["grammar/**"], rules: forbid(nodeModules, outerLayer("src", "targets")) },
  { files: ["targets/**"], rules: forbid(nodeModules, outerLayer("src")) },
  { files: ["targets/typescript/runtime/**"], rules: forbid(outerLayer("src", "grammar")) },
);
