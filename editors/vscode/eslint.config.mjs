import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist"] },
  js.configs.recommended,
  ...typescript.configs.strictTypeChecked.map((config) => ({ ...config, files: ["src/**"] })),
  { files: ["src/*.ts"], languageOptions: { parserOptions: { projectService: true } } },
];
