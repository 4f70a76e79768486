import type { Span } from "../diagnostics/source.ts";
import type { Name } from "./ast.ts";

export type ValueType = "null" | "bool" | "int" | "float" | "string" | "path" | "list" | "set" | "function";

/** A value that is computed when first asked for, and then remembered. Forcing never throws. */
export type Lazy = () => Value;

/** An element of a list or set. It is not `certain` when an undecided condition guards it. */
export interface Item {
  readonly value: Lazy;
  readonly certain: boolean;
}

export interface Attribute extends Item {
  /** The name as the user wrote it. */
  readonly key: Span;
}

/** What is known of a Nix value without Nix. `span` is the expression that made it. */
export type Value = { readonly span: Span } & (
  | { readonly kind: "null" }
  | { readonly kind: "bool"; readonly value: boolean }
  | { readonly kind: "int"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "string"; readonly value: string }
  /** Normalised, and relative to the project (`.`, `src/a`, `../up`) unless it was written as absolute. */
  | { readonly kind: "path"; readonly value: string }
  /** An `open` list or set may hold more than is listed here. */
  | { readonly kind: "list"; readonly items: readonly Item[]; readonly open: boolean }
  | {
      readonly kind: "set";
      readonly attributes: ReadonlyMap<string, Attribute>;
      readonly open: boolean;
      /** As for `unknown`: what a name that is not listed is selected from. */
      readonly reference?: readonly string[];
    }
  | {
      readonly kind: "function";
      /** The names in `{ a, b ? 1 }:`, where the function has such a pattern. */
      readonly formals?: readonly (Name & { readonly optional: boolean })[];
      /** Whether a pattern also lets other names through to the body, as `{ a, ... }@all:` does. */
      readonly bindsRest?: boolean;
      readonly call: (argument: Lazy, at: Span) => Value;
    }
  /** `reference` is the attribute path from a file's argument, such as `pkgs.jq`. */
  | { readonly kind: "unknown"; readonly type?: ValueType; readonly reference?: readonly string[] }
  /** The results of a condition that could not be decided. Never nested. */
  | { readonly kind: "either"; readonly options: readonly Value[] }
  /** `lib.mkIf false …`: as if the definition were not there. */
  | { readonly kind: "absent" }
);

export type ValueOf<Kind extends Value["kind"]> = Extract<Value, { kind: Kind }>;
