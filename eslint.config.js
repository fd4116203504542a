import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import noImportCircles from "./scripts/no-import-circles.js";

/** The folders of src, from the top down. Each may import only those after it. */
const LAYERS =
  "cli library batch explain output algebra search places hierarchy digraph plan spec formats graph io".split(" ");

function layerRule(layer, position) {
  const above = [...LAYERS.slice(0, position).map((name) => `${name}/`), "index\\.js"].join("|");
  const pattern = { regex: `^(\\.\\./)+(${above})`, message: `Imports run one way: ${LAYERS.join(" > ")}.` };
  const processOnlyInTools = { name: "process", message: "Only src/cli touches the process." };
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [pattern] }],
      "no-restricted-globals": layer === "cli" ? "off" : ["error", processOnlyInTools],
    },
  };
}

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts"],
    plugins: { local: { rules: { "no-import-circles": noImportCircles } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "local/no-import-circles": ["error", { root: "src" }],
    },
  },
  LAYERS.map(layerRule),
);
