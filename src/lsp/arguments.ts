const descriptions = new Map([
  ["inputs", "The flake's inputs, and `self`."],
  ["inputs'", "The flake's inputs, with the system already selected: `inputs'.name.packages.default`."],
  ["pkgs", "nixpkgs, for this system."],
  ["lib", "The functions of nixpkgs, such as `optionals` and `mkIf`."],
  ["system", 'The system that the file is read for, such as `"x86_64-linux"`.'],
  ["project", "The Haskell project, with its `hsPkgs`, `executables` and `variants`."],
  ["compiler", 'The name of the compiler, such as `"ghc96"`.'],
]);

export function describeArgument(name: string): string {
  return descriptions.get(name) ?? "An argument that this file can ask for.";
}
