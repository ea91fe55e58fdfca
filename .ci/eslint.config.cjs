const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { ignores: ["**/generated"] },
  js.configs.recommended,
  { files: ["**/page/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["**/web/{api,site}/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.mjs", "**/*.cjs", "**/web/*.js", "**/web/tests/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
