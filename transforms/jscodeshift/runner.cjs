// A transform is not told which paths jscodeshift was given, so they are read off its command line.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");

const TAKES_VALUE =
  /^(-[ctv]|--(cpus|extensions|ignore-config|ignore-pattern|parser|parser-config|transform|verbose|only|project|paths))$/;

function split(commandLine) {
  return (commandLine.match(/"[^"]*"|\S+/g) || []).map((word) => word.replace(/^"|"$/g, ""));
}

/** The jscodeshift process: its id, when it started, and its arguments. */
function findRunner(options) {
  const isWorker = (process.argv[1] || "").endsWith("Worker.js") && !options.runInBand;
  if (!isWorker) return { pid: process.pid, started: performance.timeOrigin, args: process.argv };
  const pid = process.ppid;
  if (fs.existsSync(`/proc/${pid}/cmdline`)) {
    const started = fs.readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").pop().split(" ")[19];
    return { pid, started, args: fs.readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0") };
  }
  const ask = (windows, unix) => {
    const query = `(Get-CimInstance Win32_Process -Filter ProcessId=${pid}).${windows}`;
    const [command, ...args] =
      process.platform === "win32"
        ? ["powershell", "-NoProfile", "-Command", query]
        : ["ps", "-ww", "-o", `${unix}=`, "-p", String(pid)];
    return spawnSync(command, args, { encoding: "utf8" }).stdout || "";
  };
  return { pid, started: ask("CreationDate", "lstart"), args: split(ask("CommandLine", "args")) };
}

/** Undefined if the command line does not tell. `--paths=a,b` then does. */
function pathsOf({ args }, options) {
  if (options.paths) return String(options.paths).split(",");
  const start = args.findIndex((arg) => /jscodeshift(\.[a-z]+)?$/.test(arg));
  const rest = start < 0 || options.stdin ? [] : args.slice(start + 1);
  const paths = rest.filter((arg, index) => arg && !arg.startsWith("-") && !TAKES_VALUE.test(rest[index - 1] || ""));
  return paths.length > 0 && paths.every((one) => fs.existsSync(one)) ? paths : undefined;
}

module.exports = { findRunner, pathsOf };
