import { askNix, withFlakes } from "./nix.ts";

/** How Nix is set up on this computer. */
export interface NixSetup {
  /** The first line of `nix --version`. */
  readonly version: string;
  /** Why Nix cannot evaluate at all, such as a fault in nix.conf. */
  readonly fault?: string;
  readonly hasFlakes: boolean;
  /** Whether the store accepts caches from this user. Undefined when Nix does not say. */
  readonly isTrusted: boolean | undefined;
  readonly substituters: readonly string[];
  readonly trustedSubstituters: readonly string[];
  readonly publicKeys: readonly string[];
  readonly usesCaches: boolean;
  readonly acceptsFlakeConfig: boolean;
  readonly allowsImportFromDerivation: boolean;
}

/** Asks the installed Nix, which makes no request for any of this. Undefined when there is none. */
export function readSetup(): NixSetup | undefined {
  const version = askNix(["--version"]);
  if (!version) return undefined;
  // Nix 2.19 and 2.20 renamed these two commands.
  const settings = askJson(["config", "show"], ["show-config"]);
  const store = askJson(["store", "info"], ["store", "ping"]);
  const setting = (name: string) => (settings.value[name] as { value?: unknown } | undefined)?.value;
  const list = (name: string) => [setting(name) ?? []].flat().map(String);
  return {
    version: version.output.trim().split("\n")[0] ?? "",
    fault: settings.fault ?? store.fault,
    // Some distributions have flakes without listing them as a feature, so they are tried out.
    hasFlakes: askNix(["eval", "--store", "dummy://", "--expr", "builtins ? getFlake"])?.output.trim() === "true",
    isTrusted: store.value.trusted === undefined ? undefined : Boolean(store.value.trusted),
    substituters: list("substituters"),
    trustedSubstituters: list("trusted-substituters"),
    publicKeys: list("trusted-public-keys"),
    usesCaches: setting("substitute") !== false,
    acceptsFlakeConfig: setting("accept-flake-config") === true,
    allowsImportFromDerivation: setting("allow-import-from-derivation") !== false,
  };
}

function askJson(...spellings: readonly string[][]): { value: Record<string, unknown>; fault?: string } {
  let fault: string | undefined;
  for (const command of spellings) {
    const answer = askNix([...withFlakes, ...command, "--json"]);
    if (answer?.succeeded && answer.output.trimStart().startsWith("{")) return { value: JSON.parse(answer.output) };
    // An older Nix lacks the command or its flag, which is no fault.
    if (/unrecognised flag|not a recognised command/.test(answer?.errors ?? "")) continue;
    fault ??= /error: (.*)/.exec(answer?.errors ?? "")?.[1] ?? "it gave no answer";
  }
  return { value: {}, fault };
}
