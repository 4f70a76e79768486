import { currentSeries, retirementDay, seriesOf } from "../../components/haskell-project/compilers.ts";
import { error, warning } from "../../diagnostics/diagnostic.ts";
import { timeOf } from "../subject/pins.ts";
import { perHaskellNixBuild } from "../subject/subject.ts";

/** A hand-written flake's compiler, against its locked haskell.nix. The Haskell component checks its own. */
export const retiredCompilers = perHaskellNixBuild(({ argument }, { workspace, pins }) => {
  const locked = timeOf(pins.haskellNix);
  if (workspace.adopted || locked === undefined || argument("compilerSelection").length > 0) return [];
  if (new Date(locked).toISOString().slice(0, 10) <= retirementDay) return [];
  // A fork or a branch may have kept them.
  const { owner, ref } = pins.haskellNix?.node?.original ?? {};
  const isUpstream = owner === "input-output-hk" && ref === undefined;
  const names = argument("compiler-nix-name");
  return names.flatMap(({ value, span, certain }) => {
    const series = typeof value === "string" ? seriesOf(value) : undefined;
    if (!series || currentSeries.includes(series)) return [];
    const message = `\`${value}\` is retired: the locked haskell.nix has no GHC before 9.6`;
    const help = `use \`ghc96\` or later, or pin a haskell.nix from before ${retirementDay}`;
    const report = isUpstream && certain && names.length === 1 ? error : warning;
    return report("haskell-nix/retired-compiler", span, message, help);
  });
});
