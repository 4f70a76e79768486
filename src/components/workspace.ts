import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { NixFile } from "../nix/ast.ts";
import type { Setting } from "../options/setting.ts";
import type { Validation } from "../options/validate.ts";
import type { Disk } from "../project/disk.ts";
import type { Git } from "../project/git/repository.ts";
import type { FlakeLock } from "../project/lock.ts";
import type { Settings } from "../project/settings.ts";
import type { Component, FileKind, Input, Output, Prediction, Wiring } from "./component.ts";

/** A declarative file, evaluated as far as that goes without Nix. */
export interface SettingsFile<Shape = unknown> {
  readonly kind: FileKind<Shape>;
  readonly path: string;
  /** Undefined when it cannot be read or parsed. Its settings are then all undecided. */
  readonly syntax: NixFile | undefined;
  readonly settings: Setting<Shape>;
  validate(): Validation;
}

export interface FlakePrediction extends Prediction {
  readonly outputs: readonly (Output & { readonly component: string })[];
  /** The components that may have more outputs than these. */
  readonly incomplete: readonly Component[];
}

/** A user's repository, read lazily and at most once. Everything that a rule, a wiring or a prediction may look at. */
export interface Workspace {
  readonly disk: Disk;
  /** False beside a flake.nix that makes no use of iog-flake: the files in `nix/` are then someone's own. */
  readonly adopted: boolean;
  /** The tool's own settings. */
  readonly tool: Settings;
  /** Undefined outside a git work tree. */
  readonly git: Git | undefined;
  readonly lock: FlakeLock | undefined;
  /** The system that conditions are decided for; undefined when both branches count. */
  readonly system: string | undefined;
  /** The components in use, in the registry's order. `config` always is. */
  readonly components: readonly Component[];
  /** The flake's systems. */
  readonly systems: readonly string[];
  /** Whether a component is in use: its file is there and not turned off, or another component implies it. */
  uses(name: string): boolean;
  /** What a component in use adds to the flake. */
  wiringOf(component: Component): Wiring;
  /** Every input that the generated flake declares. */
  readonly inputs: Readonly<Record<string, Input>>;
  /** Where a component's file is, or would be. */
  pathOf(name: string): string;
  /** The settings of a component in use. */
  settingsOf<Shape>(component: FileKind<Shape>): Setting<Shape> | undefined;
  /** Reads a further declarative file. `check` reports on every file that was read this way. */
  readSettings<Shape>(kind: FileKind<Shape>, path: string): SettingsFile<Shape>;
  /** Parses any Nix file of the project. `check` reports its syntax errors. */
  parse(path: string): NixFile | undefined;
  /** The same project, with its files evaluated for one system. */
  forSystem(system: string): Workspace;
  predict(system: string): FlakePrediction;
  /** What has been read so far, and the faults that reading found. */
  readonly read: {
    readonly settingsFiles: readonly SettingsFile[];
    readonly nixFiles: readonly NixFile[];
    readonly diagnostics: readonly Diagnostic[];
  };
}
