// The jscodeshift entry of the enums codemod.
module.exports = require("./jscodeshift/transform.cjs")(["enums"]);
