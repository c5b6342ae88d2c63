// The jscodeshift entry of the constants codemod.
module.exports = require("./jscodeshift/transform.cjs")(["constants"]);
