import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** A temporary folder with these files in it, removed when the test ends. */
export function makeTree(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "iog-flake é ")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  writeTree(root, files);
  return root;
}

export function writeTree(root, files) {
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), content);
  }
}

/** All that is under `root`: each file's text, `-> target` for a symlink, and `name/` for an empty folder. */
export function readTree(root, folder = "") {
  const entries = fs.readdirSync(join(root, folder), { withFileTypes: true });
  const tree = folder !== "" && entries.length === 0 ? { [folder]: "" } : {};
  for (const entry of entries) {
    const path = folder + entry.name;
    if (entry.isDirectory()) Object.assign(tree, readTree(root, `${path}/`));
    else if (entry.isSymbolicLink()) tree[path] = `-> ${fs.readlinkSync(join(root, path))}`;
    else tree[path] = fs.readFileSync(join(root, path), "utf8");
  }
  return tree;
}
