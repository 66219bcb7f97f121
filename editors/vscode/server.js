// Works out how to start `vitae lsp`. No shell is involved, so a path may hold any character.
const fs = require("node:fs");
const path = require("node:path");

// The options of bin/vitae.
const JAVA_OPTIONS =
  "-XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:+UseTransparentHugePages -XX:-UsePerfData -XX:-DontCompileHugeMethods -Xlog:disable";

function isFile(file) {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

// Windows puts quotes around a path that is copied from Explorer.
const unquoted = (text) => text.trim().replace(/^"(.*)"$/, "$1");

// Relative entries are left out: they would run a program from whatever folder is open.
function onPath(names) {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .map(unquoted)
    .filter((folder) => path.isAbsolute(folder))
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .find(isFile);
}

function findLauncher(setting, folder, windows) {
  const endings = windows ? [".exe", ".cmd", ""] : [""];
  const names = (name) => endings.map((ending) => name + ending);
  const launcher =
    path.basename(setting) === setting
      ? onPath(names(setting))
      : [setting, path.join(setting, "vitae"), path.join(setting, "bin", "vitae")]
          .map((name) => path.resolve(folder, name))
          .flatMap(names)
          .find(isFile);
  if (!launcher) {
    throw new Error(
      `Cannot find "${setting}". Set vitae.command to the folder into which Vitae was unzipped, and reload the window.`,
    );
  }
  return launcher;
}

function findJava() {
  const home = unquoted(process.env.JAVA_HOME ?? "");
  const java = home ? path.resolve(home, "bin", "java.exe") : onPath(["java.exe"]);
  if (!java || !isFile(java)) {
    throw new Error(
      `Vitae cannot find Java ${home ? `in JAVA_HOME, ${home}` : "on the PATH"}. Install version 17 or later, or set JAVA_HOME, and restart VS Code.`,
    );
  }
  return java;
}

function findJar(launcher) {
  const root = path.dirname(path.dirname(fs.realpathSync(launcher)));
  const jar = path.join(root, isFile(path.join(root, "pom.xml")) ? "target" : "", "vitae.jar");
  if (!isFile(jar)) {
    throw new Error(`There is no ${jar}. Unzip the whole of Vitae's package, or run "mvn package".`);
  }
  return jar;
}

/**
 * The program and its arguments, for the setting vitae.command: a name on the PATH, a launcher, or
 * Vitae's folder. A relative path starts from `folder`. An error's message is for the user.
 */
exports.serverCommand = (setting, folder) => {
  const windows = process.platform === "win32";
  const launcher = findLauncher(unquoted(setting ?? "") || "vitae", folder, windows);
  if (windows && !/\.exe$/i.test(launcher)) {
    // Node starts a .cmd file only through a shell, so Java is started here as vitae.cmd would.
    const options = `${JAVA_OPTIONS} ${process.env.JAVA_OPTS ?? ""}`.trim().split(/\s+/);
    return { command: findJava(), args: [...options, "-jar", findJar(launcher), "lsp"] };
  }
  return { command: launcher, args: ["lsp"] };
};
