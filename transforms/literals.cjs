// The jscodeshift entry of the literals codemod.
module.exports = require("./jscodeshift/transform.cjs")(["literals"]);
