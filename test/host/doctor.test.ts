import { expect, test } from "vitest";
import { nixEnvironment } from "../support/nix.ts";
import { folderWith, run } from "../support/project.ts";

const cache = { url: "http://127.0.0.1:9/cache", publicKey: `mine:${"A".repeat(43)}=` };
const project = { "nix/config.nix": `{ caches = [ { url = "${cache.url}"; publicKey = "${cache.publicKey}"; } ]; }` };
const flakes = "experimental-features = nix-command flakes";

/** Runs doctor against real Nix, with these lines as its whole configuration. */
function doctor(files, ...lines) {
  const dir = folderWith(files);
  const env = {
    ...nixEnvironment(),
    NIX_CONFIG: lines.join("\n"),
    NIX_CONF_DIR: dir,
    NIX_USER_CONF_FILES: "/dev/null",
  };
  const { status, stdout } = run(["doctor", "--format", "json", dir], { env });
  return { status, faults: JSON.parse(stdout).findings.filter((finding) => finding.status !== "ok") };
}

test("finds flakes turned off, and its advice turns them on", () => {
  const { status, faults } = doctor({ "nix/config.nix": "{ }" });
  expect({ status, faults }).toMatchObject({ status: 1, faults: [{ topic: "flakes" }] });
  expect(doctor({ "nix/config.nix": "{ }" }, ...faults[0].help.slice(1))).toEqual({ status: 0, faults: [] });
});

test("finds a project's cache missing, and its advice sets it up", () => {
  const { faults } = doctor(project, flakes);
  expect(faults).toMatchObject([{ topic: "caches", message: expect.stringContaining(cache.url) }]);
  expect(doctor(project, flakes, ...faults[0].help.slice(1))).toEqual({ status: 0, faults: [] });
});

test("outside a project it looks for haskell.nix's caches", () => {
  expect(doctor({}, flakes).faults[0].message).toContain("cache.iog.io");
});

test("passes on what is wrong with nix.conf", () => {
  expect(doctor(project, "not a setting").faults).toMatchObject([
    { message: expect.stringContaining("not a setting") },
  ]);
});
