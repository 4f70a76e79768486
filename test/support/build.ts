import { execFileSync } from "node:child_process";

/** The tests start the built commands, so each run builds them first. */
export default function build() {
  execFileSync("npm", ["run", "--silent", "build"], { stdio: "inherit" });
}
