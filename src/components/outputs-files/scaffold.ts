import type { Scaffold } from "../scaffold.ts";

function emptyFile(comment: string): Scaffold {
  return {
    questions: [],
    detect: () => ({ suggested: false }),
    create: async () => ({ settings: `${comment}\n{ }\n` }),
  };
}

export const perSystemScaffold = emptyFile(
  "# Any outputs of your own, read once for each system. For example:\n#   { pkgs }: { packages.hello = pkgs.hello; }",
);

export const systemIndependentScaffold = emptyFile(
  "# Any outputs of your own that have no system. For example:\n#   { overlays.default = final: prev: { }; }",
);
