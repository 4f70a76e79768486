import { expect, test } from "vitest";
import { diagnoseSetup } from "../../src/machine/diagnose.ts";
import { folderWith, run } from "../support/project.ts";

const nixos = {
  url: "https://cache.nixos.org/",
  key: "cache.nixos.org-1:6NCHdD59X431o0gWypbMrAURkbJ16ZPMQFGspcDShjY=",
};
const ours = { url: "https://cache.example", publicKey: "example:AAAA" };
const plain = {
  version: "nix (Nix) 2.18.1",
  hasFlakes: true,
  isTrusted: false,
  substituters: [nixos.url],
  trustedSubstituters: [],
  publicKeys: [nixos.key],
  usesCaches: true,
  acceptsFlakeConfig: false,
  allowsImportFromDerivation: true,
};
const withKey = { publicKeys: [nixos.key, ours.publicKey] };
const working = { ...withKey, substituters: [nixos.url, `${ours.url}/?priority=10`] };

test.each([
  [working, []],
  [{}, ["problem caches"]],
  [{ substituters: working.substituters }, ["problem caches"]],
  [{ isTrusted: true }, ["warning caches"]],
  [{ isTrusted: true, acceptsFlakeConfig: true }, []],
  [{ acceptsFlakeConfig: true }, ["problem caches"]],
  [{ ...withKey, trustedSubstituters: [ours.url], acceptsFlakeConfig: true }, []],
  [{ ...working, usesCaches: false }, ["problem caches"]],
  [{ ...working, substituters: [...working.substituters, "https://hydra.iohk.io"] }, ["warning caches"]],
  [{ ...working, version: "nix (Nix) 2.8.0" }, ["problem nix"]],
  [{ ...working, version: "nix (Lix, like Nix) 2.91.1" }, []],
  [{ ...working, hasFlakes: false }, ["problem flakes"]],
  [{ ...working, allowsImportFromDerivation: false }, ["warning import-from-derivation"]],
])("%j", (changes, expected) => {
  const findings = diagnoseSetup({ ...plain, ...changes }, { caches: [ours], importFromDerivation: true });
  const faults = findings.filter(({ status }) => status !== "ok");
  expect(faults.map(({ status, topic }) => `${status} ${topic}`)).toEqual(expected);
  expect(faults.filter(({ help }) => !help?.length)).toEqual([]);
});

test("without Nix, doctor says how to get it", () => {
  const dir = folderWith();
  expect(run(["doctor", dir], { env: { PATH: dir } })).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^problem +Nix is not installed.*\n +install it/),
    stderr: "",
  });
});
