import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "./nix.ts";

const haskellModules = "pkgs/development/haskell-modules";

/** Attributes of a package set that look like package names where they are used. */
const notPackages = /^(lib|pkgs|stdenv|override.*|extend|newScope|llvmPackages|ghc|ghcWith.*|callPackage)$/;

function search(pattern: string, folder: string, files: string): string[] {
  const { stdout, error } = spawnSync("grep", ["-rhoP", `--include=${files}`, pattern, folder], { encoding: "utf8" });
  if (error) throw error;
  return stdout.split("\n").filter(Boolean);
}

/** The packages of hackage-packages.nix that the rest of nixpkgs names. Only Stackage's have a known version. */
function hackageNames(checkout: string) {
  const modules = join(checkout, haskellModules);
  const listed = (file: string) =>
    search("^ +- \\K[\\w-]+(?: ==[\\d.]+)?", modules, file).map((line) => line.split(" =="));
  const versions = new Map(listed("stackage.yaml").map(([name, version]) => [name, version]));
  const broken = new Set(listed("broken.yaml").map(([name]) => name));
  const names = [
    ...listed("*.yaml").flatMap(([name]) => name ?? []),
    ...search("\\b(?:self|super|lself|lsuper)\\.\\K[A-Za-z][\\w-]*", modules, "configuration-*.nix"),
    ...search(
      "\\b(?:[hH]askellPackages|haskell\\.packages\\.ghc\\d+)\\.\\K[A-Za-z][\\w-]*",
      join(checkout, "pkgs"),
      "*.nix",
    ),
  ];
  const describe = (name: string) => {
    const [pname = name, ...digits] = name.split(/_(?=\d)/);
    return { pname, version: digits.join(".") || versions.get(name) || "0", broken: broken.has(name) };
  };
  return Object.fromEntries(names.filter((name) => !notPackages.test(name)).map((name) => [name, describe(name)]));
}

function writeMirror(folder: string, checkout: string): void {
  for (const name of readdirSync(checkout)) {
    if (name === "flake.nix") writeFileSync(join(folder, name), readFileSync(join(checkout, name)));
    else if (name !== "default.nix" && name !== ".git") symlinkSync(join(checkout, name), join(folder, name));
  }
  const call = `{ checkout = /. + ${JSON.stringify(checkout)}; mirror = ./.; }`;
  writeFileSync(join(folder, "default.nix"), `import <iog-flake-harness/nixpkgs.nix> ${call}\n`);
  if (!existsSync(join(checkout, haskellModules, "hackage-packages.nix"))) {
    writeFileSync(join(folder, "hackage-names.json"), JSON.stringify(hackageNames(checkout)));
  }
}

/**
 * A folder of links into a nixpkgs checkout, whose own default.nix adds the stand-ins. So a flake's plain
 * `import nixpkgs` gets them, and the checkout is neither changed nor copied. It is kept between runs.
 */
export function nixpkgsMirror(checkout: string): string {
  const state = [checkout, statSync(join(checkout, haskellModules, "configuration-common.nix")).mtimeMs];
  const key = createHash("sha256")
    .update(readFileSync(import.meta.filename))
    .update(state.join())
    .digest("hex");
  const parent = join(cacheFolder, "upstream");
  const mirror = join(parent, `nixpkgs-${key.slice(0, 12)}`);
  if (existsSync(mirror)) return mirror;

  mkdirSync(parent, { recursive: true });
  const draft = mkdtempSync(join(parent, "draft-"));
  try {
    writeMirror(draft, checkout);
    renameSync(draft, mirror);
  } catch (error) {
    rmSync(draft, { recursive: true });
    // Another test file may have been faster.
    if (!existsSync(mirror)) throw error;
  }
  return mirror;
}
