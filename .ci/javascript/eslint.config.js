import js from "@eslint/js";
import globals from "globals";

const WEBGPU_GLOBALS = {
  GPUBufferUsage: "readonly",
  GPUMapMode: "readonly",
  GPUShaderStage: "readonly",
  GPUTextureUsage: "readonly",
};

export default [
  js.configs.recommended,
  { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["src/web/player/*.js"],
    languageOptions: { globals: { ...globals.browser, ...WEBGPU_GLOBALS } },
  },
  {
    files: ["assets/vscode/*.js"],
    languageOptions: { sourceType: "commonjs", globals: globals.node },
  },
  { files: ["tests/**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
];
