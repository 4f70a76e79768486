import type { Cache } from "../components/component.ts";
import type { NixSetup } from "./setup.ts";

export interface Finding {
  readonly topic: "nix" | "flakes" | "trust" | "caches" | "import-from-derivation";
  readonly status: "ok" | "warning" | "problem";
  readonly message: string;
  /** Lines that say what to do. */
  readonly help?: readonly string[];
}

/** What a project asks of Nix. */
export interface Needs {
  readonly caches: readonly Cache[];
  readonly importFromDerivation: boolean;
}

const nixosCache: Cache = {
  url: "https://cache.nixos.org",
  publicKey: "cache.nixos.org-1:6NCHdD59X431o0gWypbMrAURkbJ16ZPMQFGspcDShjY=",
};

const inSystemConfig =
  "add to /etc/nix/nix.conf (on NixOS or nix-darwin, to `nix.settings`), and restart Nix's daemon:";

/** Everything about a Nix set-up that stops a flake, or makes it build GHC from source. */
export function diagnoseSetup(setup: NixSetup | undefined, needs: Needs): Finding[] {
  if (!setup) {
    const help = ["install it from https://nixos.org/download, and open a new terminal"];
    return [{ topic: "nix", status: "problem", message: "Nix is not installed, or not on the PATH", help }];
  }
  if (setup.fault !== undefined) {
    const help = ["correct nix.conf or start Nix's daemon, until `nix store info` works"];
    const broken: Finding = { topic: "nix", status: "problem", message: `Nix does not work: ${setup.fault}`, help };
    return setup.version === "" ? [broken] : [version(setup), broken];
  }
  return [
    version(setup),
    flakes(setup),
    ...trust(setup),
    ...(setup.usesCaches ? [nixosCache, ...needs.caches].map((one) => cache(setup, one)) : [cachesOff]),
    ...retiredCaches(setup),
    ...(needs.importFromDerivation && !setup.allowsImportFromDerivation ? [importsOff] : []),
  ];
}

function version({ version }: NixSetup): Finding {
  const [, major = 0, minor = 0] = (/(\d+)\.(\d+)\S*$/.exec(version) ?? []).map(Number);
  if (major > 2 || (major === 2 && minor >= 18)) return { topic: "nix", status: "ok", message: version };
  const message = `${version} is older than 2.18, which nixpkgs needs`;
  return { topic: "nix", status: "problem", message, help: ["install a newer Nix from https://nixos.org/download"] };
}

function flakes({ hasFlakes }: NixSetup): Finding {
  if (hasFlakes) return { topic: "flakes", status: "ok", message: "flakes are turned on" };
  const help = ["add to ~/.config/nix/nix.conf:", "  extra-experimental-features = nix-command flakes"];
  return { topic: "flakes", status: "problem", message: "flakes are turned off, so `nix develop` will not run", help };
}

function trust({ isTrusted }: NixSetup): Finding[] {
  if (isTrusted === undefined) return [];
  const message = isTrusted
    ? "you are a trusted user, so a flake may add caches"
    : "you are not a trusted user, so only the caches that the system allows are used";
  return [{ topic: "trust", status: "ok", message }];
}

const plainUrl = (url: string) => url.replace(/\?.*/, "").replace(/\/+$/, "");

function cache(setup: NixSetup, { url, publicKey }: Cache): Finding {
  const isAmong = (urls: readonly string[]) => urls.some((one) => plainUrl(one) === plainUrl(url));
  const hasKey = setup.publicKeys.includes(publicKey);
  const isListed = isAmong(setup.substituters);
  const help = [inSystemConfig, `  extra-substituters = ${url}`, `  extra-trusted-public-keys = ${publicKey}`];
  const found = (status: Finding["status"], state: string): Finding => ({
    topic: "caches",
    status,
    message: `${url} ${state}`,
    ...(status !== "ok" && { help }),
  });
  if (isListed && hasKey) {
    if (setup.isTrusted !== false || url === nixosCache.url) return found("ok", "is in use");
    return found("ok", "is in use, provided that it is set for the system and not only in your own nix.conf");
  }
  // The flake asks for every cache but NixOS's, and the daemon grants that only in these cases.
  const mayBeAdded = url !== nixosCache.url && (setup.isTrusted || (hasKey && isAmong(setup.trustedSubstituters)));
  if (mayBeAdded && setup.acceptsFlakeConfig) return found("ok", "is added by the flake");
  if (mayBeAdded) return found("warning", "is used only if you answer yes when Nix asks about the flake's settings");
  const cause = isListed ? "is set, but its key is not trusted" : "is not in use";
  return found("problem", `${cause}, so Nix will build what it holds, such as GHC, from source`);
}

function retiredCaches({ substituters }: NixSetup): Finding[] {
  return substituters
    .filter((url) => /^https?:\/\/hydra\.iohk\.io(\/|$)/.test(url))
    .map((url) => ({
      topic: "caches",
      status: "warning",
      message: `${url} is retired, and every build waits for it`,
      help: ["replace it with https://cache.iog.io in nix.conf, and keep the key named hydra.iohk.io"],
    }));
}

const cachesOff: Finding = {
  topic: "caches",
  status: "problem",
  message: "`substitute` is false, so Nix builds everything from source",
  help: ["remove `substitute = false` from nix.conf"],
};

const importsOff: Finding = {
  topic: "import-from-derivation",
  status: "warning",
  message: "`allow-import-from-derivation` is false, and a Haskell project cannot be evaluated without it",
  help: ["remove that setting from nix.conf, or answer yes when Nix asks about the flake's settings"],
};
