// Runs ESLint on the checked files, and tsc --checkJs on those of them that are not tests.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { checked, isTest, root, runsInBrowser } from "./files.js";

const here = fileURLToPath(new URL(".", import.meta.url));

/**
 * @param {string} tool
 * @param {string[]} args
 */
function run(tool, args) {
  const result = spawnSync(join(here, "node_modules", ".bin", tool), args, { cwd: root, encoding: "utf8" });
  if (result.error) throw result.error;
  return { failed: result.status !== 0, output: result.stdout + result.stderr };
}

/** @param {string} output */
function fail(output) {
  console.error(output);
  process.exitCode = 1;
}

function lint() {
  const { failed, output } = run("eslint", ["--config", join(here, "eslint.config.js"), "--max-warnings=0", ...checked]);
  if (failed) fail(output);
}

/**
 * tsc also reports on the files that these import. It has no option to leave some out, so those errors are dropped here.
 * @param {string[]} files
 * @param {string[]} environment
 */
function checkTypes(files, environment) {
  if (files.length === 0) return;
  const { failed, output } = run("tsc", [
    ...["--allowJs", "--checkJs", "--strict", "--noEmit", "--skipLibCheck", "--pretty", "false", "--target", "es2023"],
    ...["--module", "preserve", "--typeRoots", join(here, "node_modules", "@types"), ...environment, ...files],
  ]);
  // An error starts with its file. Its further lines are indented.
  const errors = output.split(/\n(?=\S)/).filter(Boolean);
  const ours = errors.filter((error) => {
    const file = /^(\S+\.[cm]?js)\(\d+,\d+\): /.exec(error)?.[1];
    return file === undefined || files.includes(file);
  });
  if (ours.length > 0 || (failed && errors.length === 0)) fail(ours.join("\n") || "tsc failed without a message");
}

const source = checked.filter((file) => !isTest(file));
lint();
checkTypes(source.filter(runsInBrowser), ["--lib", "es2023,dom,dom.iterable"]);
checkTypes(source.filter((file) => !runsInBrowser(file)), ["--lib", "es2023", "--types", "node"]);
console.log(`Files linted: ${checked.length}. Type-checked: ${source.length}.`);
