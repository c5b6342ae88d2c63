// The jscodeshift entry of all codemods together.
module.exports = require("./jscodeshift/transform.cjs")([]);
