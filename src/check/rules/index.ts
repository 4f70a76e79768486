import type { Workspace } from "../../components/workspace.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { placedInFile } from "../subject/project-text.ts";
import { type Rule, subjectOf } from "../subject/subject.ts";
import { baseBounds } from "./base-bounds.ts";
import { preprocessors } from "./build-tools.ts";
import { caches } from "./caches.ts";
import { flakeShape } from "./flake-shape.ts";
import { danglingFollows, unusedOverrides } from "./follows.ts";
import { gitDependencies, staleHashes } from "./git-dependencies.ts";
import { misplacedHashes } from "./hash-comments.ts";
import { indexStateArgument, indexStates, unusedHackage } from "./index-state.ts";
import { inputAddresses } from "./input-addresses.ts";
import { outputsArguments, undeclaredInputs } from "./input-names.ts";
import { licenseFiles } from "./license-files.ts";
import { foreignNixpkgs, intelMac } from "./nixpkgs.ts";
import { deprecatedNames, misspeltLibraryNames } from "./nixpkgs-names.ts";
import { moduleOverrides, projectFlags } from "./overrides.ts";
import { cabalFileNames, hpackOnly, packagesOutside, readingFaults } from "./package-files.ts";
import { placeholders } from "./placeholders.ts";
import { faultyCompanions, imports, unreadCompanions } from "./project-files.ts";
import { chapInput, unmappedRepositories } from "./repositories.ts";
import { retiredCompilers } from "./retired-compilers.ts";
import { lineEnds, misreadStanzas } from "./stanzas.ts";
import { cardanoCrypto, misusedMappings, unmappedPkgconfig } from "./system-libraries.ts";
import { missingSiblings, submodules, untrackedLock, untrackedNix } from "./tracked-nix.ts";
import { untrackedProjectFiles } from "./tracked-sources.ts";

const rules: readonly Rule[] = [
  // What Nix can see
  untrackedNix,
  untrackedLock,
  untrackedProjectFiles,
  missingSiblings,
  submodules,
  licenseFiles,
  // The project file, as haskell.nix reads it
  readingFaults,
  lineEnds,
  misreadStanzas,
  misplacedHashes,
  gitDependencies,
  staleHashes,
  unmappedRepositories,
  chapInput,
  imports,
  unreadCompanions,
  faultyCompanions,
  indexStates,
  indexStateArgument,
  // The packages
  hpackOnly,
  cabalFileNames,
  packagesOutside,
  retiredCompilers,
  baseBounds,
  preprocessors,
  unmappedPkgconfig,
  misusedMappings,
  cardanoCrypto,
  projectFlags,
  moduleOverrides,
  // The flake and its lock
  flakeShape,
  outputsArguments,
  undeclaredInputs,
  inputAddresses,
  danglingFollows,
  unusedOverrides,
  unusedHackage,
  foreignNixpkgs,
  intelMac,
  caches,
  deprecatedNames,
  misspeltLibraryNames,
  placeholders,
];

/** The problems of the Haskell files, the flake, its lock and git's index, with a generated flake or any other. */
export function checkRules(workspace: Workspace): Diagnostic[] {
  const subject = subjectOf(workspace);
  const found = rules.flatMap((rule) => rule(subject)).map(placedInFile);
  // Several builds may share a project, and several components a common stanza.
  const key = ({ code, span, message }: Diagnostic) => `${code} ${span.source.path} ${span.start} ${message}`;
  return [...new Map(found.map((diagnostic) => [key(diagnostic), diagnostic])).values()];
}

/** A fault of a project that cabal builds as it is. It changes nothing in the flake, so it need not hold up adoption. */
export function failsOnlyUnderNix({ code }: Diagnostic): boolean {
  return (
    code.startsWith("haskell-nix/") ||
    ["cabal/missing-license", "cabal/undeclared-tool", "lock/index-state"].includes(code)
  );
}
