/** Evaluates flakes that were upgraded from iogx v1 to v3, whose compilers only a haskell.nix of 2023 has. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { resolveInput } from "../../src/project/lock.ts";
import { evaluateUpgraded, gitHooksAt, haskellNixAt } from "./upgrade-upstream.ts";
import { upstreamCheckout } from "./upstream.ts";

/** An input's checkout at the revision that the lock has, such as `iohk-nix-02f4237`, where there is one. */
function pinnedCheckouts(dir) {
  const lock = JSON.parse(readFileSync(join(dir, "flake.lock"), "utf8"));
  const pinned = (input, name, otherwise = name) => {
    const exact = `${name}-${resolveInput(lock, [input])?.node.locked?.rev?.slice(0, 7)}`;
    return existsSync(join(process.env.IOG_FLAKE_UPSTREAM ?? "", exact)) ? exact : otherwise;
  };
  return {
    ...gitHooksAt(pinned("git-hooks", "git-hooks.nix")),
    ...haskellNixAt(pinned("haskell-nix", "haskell.nix", "haskell.nix-4ea7087")),
    "iohk-nix": upstreamCheckout(pinned("iohk-nix", "iohk-nix")),
  };
}

export function evaluateEarly(dir, expression, options = {}) {
  return evaluateUpgraded(dir, expression, { ...options, inputs: { ...pinnedCheckouts(dir), ...options.inputs } });
}
