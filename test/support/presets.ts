/** The wizard's flags for each kind of project that the online tier builds. */
export const presets = {
  haskell: ["--with", "haskell-project,shell,hydra-jobs,read-the-docs,pre-commit"],
  cardano: ["--with", "haskell-project,shell,hydra-jobs", "--cardano"],
  nixpkgs: ["--with", "haskell-project,shell,hydra-jobs,containers", "--backend", "nixpkgs", "--coverage"],
  services: ["--with", "shell,services,hydra-jobs,github-actions", "--python", "--perl"],
  beam: ["--with", "beam-project,shell,hydra-jobs"],
};
