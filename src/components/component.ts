import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { NixData } from "../nix/print.ts";
import type { Setting } from "../options/setting.ts";
import type { Options } from "../options/type.ts";
import type { Scaffold } from "./scaffold.ts";
import type { Workspace } from "./workspace.ts";

/** A kind of declarative file: a component's own, or one that it names, such as a shell fragment. */
export interface FileKind<Shape = unknown> {
  /** The file's name without `.nix`, and the first part of its diagnostics' codes. */
  readonly name: string;
  /** For a sentence: "the shell". */
  readonly title: string;
  readonly options: Options<Shape>;
  /** What the file may ask for when it is a function. `project` and `compiler` need a Haskell project. */
  readonly arguments: readonly string[];
}

export const systemArguments = ["inputs", "inputs'", "pkgs", "lib", "system"] as const;
export const projectArguments = [...systemArguments, "project", "compiler"] as const;

export interface Component<Shape = unknown> extends FileKind<Shape> {
  /** One line, for lists and help. */
  readonly summary: string;
  /** Whether these components bring it in, with its defaults, when its own file is not there. */
  impliedBy?(inUse: readonly Component[]): boolean;
  /** Set when the result of the stanza `binding` has a `shell` fragment, with the names that it defines. */
  readonly extendsShell?: {
    readonly binding: string;
    scripts(settings: Setting<Shape>): readonly string[];
    env(settings: Setting<Shape>): readonly string[];
  };
  /** Set when `outputsPrefix` does not apply to its outputs. */
  readonly keepsNames?: boolean;
  /** The rules that go beyond the schema. */
  check?(settings: Setting<Shape>, workspace: Workspace): Diagnostic[];
  /** What it puts into the generated files. It must not throw, whatever is wrong with the settings. */
  wire(settings: Setting<Shape>, workspace: Workspace): Wiring;
  /** The outputs that Nix will find. Here `settings` and `workspace` are decided for `context.system`. */
  predict?(settings: Setting<Shape>, workspace: Workspace, context: PredictionContext): Prediction;
  /** Its questions and starter files, loaded only by `init` and `add`. */
  scaffold(): Promise<Scaffold>;
}

export interface Cache {
  readonly url: string;
  readonly publicKey: string;
}

/** A flake input, as flake.nix spells it. */
export interface Input {
  readonly url?: string;
  readonly follows?: string;
  readonly flake?: boolean;
  /** For `self` alone. */
  readonly submodules?: boolean;
  readonly inputs?: Readonly<Record<string, Input>>;
}

/** One binding of flake.nix: `<binding> = call ./nix/iog-flake/<skeleton> { … };`. */
export interface Stanza {
  readonly binding: string;
  readonly skeleton: string;
  /** Nix text by name, which may use any other stanza's binding. `settings` is added. */
  readonly arguments?: Readonly<Record<string, string>>;
  /**
   * Where its `outputs` go. `system`, the default, is into the binding `outputs`. `jobs` is beside those, for a
   * stanza that reads `outputs`. `flake` has no system, and may use `components.<system>.<binding>`.
   */
  readonly scope?: "system" | "jobs" | "flake";
  /** False for a stanza that does not read the component's file. */
  readonly hasSettings?: boolean;
}

export interface Wiring {
  /** Files and folders of skeletons/components to copy, besides those of the stanzas. */
  readonly skeletons?: readonly string[];
  /** Further kinds of file that its skeletons read. Each gets its guards, in `options/<key>.nix`. */
  readonly moreOptions?: Readonly<Record<string, FileKind>>;
  readonly stanzas: readonly Stanza[];
  /** A later component's input replaces an earlier one's, and config.nix has the last word. */
  readonly inputs?: Readonly<Record<string, Input>>;
  readonly caches?: readonly Cache[];
  readonly nixConfig?: Readonly<Record<string, NixData>>;
  /** Nix text, for the one import of nixpkgs. */
  readonly nixpkgs?: { readonly overlays?: readonly string[]; readonly config?: string };
  /** Further generated files, in a language whose comments start with `#`. They are given the usual header. */
  readonly files?: readonly { readonly path: string; readonly text: string }[];
}

export interface Output {
  /**
   * Its attribute path without the system: `["packages", "hello"]`, `["formatter"]`. The group `extraJobs` is no
   * flake output: it holds what a component offers to Hydra alone.
   */
  readonly path: readonly string[];
  readonly description: string;
  /** False when it exists only if a condition that needs Nix holds. */
  readonly certain: boolean;
  readonly systemIndependent?: boolean;
}

export interface Prediction {
  readonly outputs: readonly Output[];
  /** False when Nix may find more than these. */
  readonly complete: boolean;
  /** Set when these take the place of earlier outputs with the same paths. */
  readonly overrides?: boolean;
}

export interface PredictionContext {
  readonly system: string;
  /** The outputs of the components before this one in the registry, with `outputsPrefix` applied. */
  readonly earlier: Prediction;
}
