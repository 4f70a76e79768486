/** One change to a project. Paths are relative to it, with forward slashes. */
export type Change =
  | { readonly kind: "write"; readonly path: string; readonly text: string; readonly executable?: boolean }
  | { readonly kind: "remove"; readonly path: string };

/** Everything that a command will change, made in memory and then applied whole or not at all. */
export type Plan = readonly Change[];
