import { join } from "node:path";
import { folderWith } from "./project.ts";

const spy = `const launcher = require("node:path").join(process.argv[1], "../../dist/launch.cjs");
process.on("exit", () => require("node:fs").writeSync(2, [...require(launcher).loaded.keys()].join("\\n")));`;

/** The environment in which a command ends by listing, on stderr, the scripts of dist/ that it loaded. */
export function listingScripts() {
  return { NODE_OPTIONS: `--require ${JSON.stringify(join(folderWith({ "spy.cjs": spy }), "spy.cjs"))}` };
}
