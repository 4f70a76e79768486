/** What one evaluator may spend. docs/limits.md lists these too. */
export const limits = {
  steps: 1_000_000,
  /** Expressions, calls and variables that wait for each other. */
  depth: 2_000,
  importDepth: 100,
  stringLength: 8_000_000,
  listLength: 200_000,
  /** How many operands of `//` may wait to be merged. */
  unmergedLayers: 4_000,

  // Past the limits below a value is undecided, and nothing is reported.

  /** Steps under undecided conditions, where Nix may never go. */
  supposedSteps: 300_000,
  /** How often a recursive function is followed through one undecided condition. */
  supposedRecursion: 3,
  options: 32,
  dataDepth: 200,
  dataItems: 500_000,
} as const;
