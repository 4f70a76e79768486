import { posix } from "node:path";
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.ts";
import { nearest } from "../../diagnostics/nearest.ts";
import type { Setting } from "../../options/setting.ts";
import { haskellOf } from "../haskell-project/facts.ts";
import { isVisible, untracked } from "../tracked.ts";
import type { Workspace } from "../workspace.ts";
import type { ReadTheDocsSettings } from "./schema.ts";
import { findSite, isSite } from "./sites.ts";

type Settings = Setting<ReadTheDocsSettings>;

export function checkDocs(settings: Settings, workspace: Workspace): Diagnostic[] {
  if (settings.get("enable").value !== true) return [];
  return [...checkSite(settings, workspace), ...checkToolchain(settings), ...checkHaddock(settings, workspace)];
}

function checkSite(settings: Settings, workspace: Workspace): Diagnostic[] {
  const { disk } = workspace;
  const { value: folder, span, given } = settings.get("siteDir");
  // A folder that is given and missing is reported as any other missing path is.
  if (!folder || /^(\/|\.\.)/.test(folder) || (given && !disk.kind(folder))) return [];
  const conf = posix.join(folder, "conf.py");
  if (isSite(disk, folder)) {
    const isReported = given && !isVisible(workspace, folder);
    return isReported || isVisible(workspace, conf) ? [] : [untracked(workspace, [folder], span)];
  }
  if (workspace.git?.submoduleOf(folder) !== undefined) return [];
  const other = findSite(disk);
  const help = other
    ? `there is a site in ${other}: write \`siteDir = "${other}";\``
    : "set `siteDir` to the folder that holds conf.py, or to `null` for no site";
  return [error("read-the-docs/no-site", span, `there is no Sphinx site in ${folder}: ${conf} does not exist`, help)];
}

function checkToolchain(settings: Settings): Diagnostic[] {
  const [toolchain, packages] = [settings.get("toolchain"), settings.get("pythonPackages")];
  const isSurelyGiven = toolchain.certain && toolchain.packageName !== undefined;
  const hasPackages = packages.raw?.kind === "function" || packages.items().some(({ certain }) => certain);
  if (!toolchain.given || !hasPackages) return [];
  const help = "keep one of them: `toolchain` is a whole Python, with its own extensions";
  const message = "`pythonPackages` cannot be used together with `toolchain`";
  return [(isSurelyGiven ? error : warning)("read-the-docs/two-toolchains", packages.key, message, help)];
}

function checkHaddock(settings: Settings, workspace: Workspace): Diagnostic[] {
  const haddock = settings.get("haddock");
  const enable = haddock.get("enable");
  if (!enable.given && enable.decided && (haddock.get("packages").given || haddock.get("prologue").given)) {
    const help = "add `haddock.enable = true;`, or `false` to keep these for later";
    return [warning("read-the-docs/haddock-off", haddock.key, "the combined Haddock is set up, but not enabled", help)];
  }
  if (enable.value === false) return [];
  if (enable.value && !workspace.uses("haskell-project")) {
    const help = "run `iog-flake add haskell-project`, or remove this";
    return [error("read-the-docs/no-project", enable.key, "the combined Haddock needs a Haskell project", help)];
  }
  return checkPackages(haddock.get("packages"), workspace);
}

/** A dependency can be documented too, and only Nix knows those. So only a near miss of a local package is reported. */
function checkPackages(list: Setting<string[] | undefined>, workspace: Workspace): Diagnostic[] {
  const packages = list.given ? (haskellOf(workspace)?.packages ?? []) : [];
  const local = new Map(packages.map((pkg) => [pkg.name.value, pkg]));
  const isDependency = (name: string) =>
    packages.some((pkg) => pkg.components.some((one) => one.details.buildDepends.some(({ value }) => value === name)));
  return list.items().flatMap(({ value: name, span }) => {
    if (name === undefined || local.has(name)) return [];
    const closest = nearest(name, local.keys(), 2);
    if (closest === undefined || isDependency(name)) return [];
    const message = `\`${name}\` is not a package of this project`;
    return [warning("read-the-docs/unknown-package", span, message, `the closest is \`${closest}\``)];
  });
}
