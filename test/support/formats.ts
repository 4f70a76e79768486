import { cpSync, readdirSync, readFileSync } from "node:fs";
import { installedPath } from "../../src/installation.ts";
import { folderWith, git } from "./project.ts";

const frozen = (...steps) => installedPath("test", "formats", ...steps);

/** Each format that has been released has a project in test/formats, which is never edited. */
export const formats = readdirSync(frozen()).filter((name) => /^\d+$/.test(name));

/** A committed copy of a format's project. */
export function projectOfFormat(format) {
  const dir = folderWith();
  cpSync(frozen(format), dir, { recursive: true });
  git(dir, "init", "--quiet");
  git(dir, "add", "--all");
  git(dir, "commit", "--quiet", "--message", "Start");
  return dir;
}

/** The outputs that it had on x86_64-linux. */
export const outputsOfFormat = (format) =>
  readFileSync(frozen(`${format}.outputs.txt`), "utf8")
    .trim()
    .split("\n");
