/** Rewrites src/upgrade/old/template-comments.json from a clone of iogx: `npx tsx scripts/template-comments.ts DIR`. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { commentFingerprint } from "../src/upgrade/old/template-comments.ts";

const [clone] = process.argv.slice(2);
if (!clone) throw new Error("name the folder of a clone of input-output-hk/iogx");

const paths = [":(glob)template*/**/*.nix"];
// The comments of the last template, v5, describe code that an upgrade keeps.
const commits = ["--all", "--until=2025-06-01"];
const history = execFileSync("git", ["-C", clone, "log", ...commits, "-p", "-U0", "--format=", "--", ...paths], {
  encoding: "utf8",
  maxBuffer: 1 << 28,
});
const comments = Array.from(history.matchAll(/^\+(?:.*\s)??(#(?:\s.*)?)$/gm), ([, comment = ""]) => comment);
const fingerprints = [...new Set(comments.map(commentFingerprint))].sort().join(" ");
const lines = fingerprints.match(/(\S+ ?){1,16}/g)?.map((line) => line.trim());
const target = new URL("../src/upgrade/old/template-comments.json", import.meta.url);
writeFileSync(target, `${JSON.stringify(lines, undefined, 2)}\n`);
