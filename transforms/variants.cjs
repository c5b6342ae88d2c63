// The jscodeshift entry of the variants codemod.
module.exports = require("./jscodeshift/transform.cjs")(["variants"]);
