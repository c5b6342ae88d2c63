// jscodeshift loads this through Babel, which cannot load the compiler. So a child process plans, once for all workers.
const { spawnSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { findRunner, pathsOf } = require("./runner.cjs");

const PLANNER = path.join(__dirname, "../../dist/transforms/jscodeshift/planner.js");

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The first worker to make the folder plans. The others wait, so that none plans over a half-written tree. */
function sharedPlan(forms, options) {
  const runner = findRunner(options);
  const request = { forms, options, paths: pathsOf(runner, options), runner: runner.pid };
  const id = createHash("sha256")
    .update(JSON.stringify([runner, process.cwd(), forms]))
    .digest("hex");
  const folder = path.join(os.tmpdir(), `sealify-${id.slice(0, 24)}`);
  const [result, owner] = [path.join(folder, "result.json"), path.join(folder, "owner")];
  try {
    fs.mkdirSync(folder, { mode: 0o700 });
    fs.writeFileSync(owner, String(process.pid));
    const planner = spawnSync(process.execPath, [PLANNER, folder], {
      input: JSON.stringify(request),
      stdio: ["pipe", "ignore", "inherit"],
    });
    if (!fs.existsSync(result))
      fs.writeFileSync(
        result,
        JSON.stringify({ error: `The planner ended with ${planner.signal || planner.status}.` }),
      );
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
    if (process.getuid && fs.lstatSync(folder).uid !== process.getuid())
      throw new Error(`${folder} belongs to another user.`, { cause: error });
  }
  while (!fs.existsSync(result)) {
    const pid = fs.existsSync(owner) && Number(fs.readFileSync(owner, "utf8"));
    if (pid && !isAlive(pid) && !fs.existsSync(result)) return { error: "The worker that was planning has died." };
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  }
  return JSON.parse(fs.readFileSync(result, "utf8"));
}

module.exports = function transformFor(forms) {
  const plans = new Map();
  return function transform(file, _api, options) {
    const key = JSON.stringify(options);
    if (!plans.has(key)) plans.set(key, sharedPlan(forms, options));
    const { error, texts } = plans.get(key);
    if (error) throw Object.assign(new Error(`sealify: ${error}`), { stack: "" });
    return texts[fs.existsSync(file.path) ? fs.realpathSync(file.path).replaceAll(path.sep, "/") : ""] || file.source;
  };
};
