import type { Component, FileKind, Input, Wiring } from "../components/component.ts";
import { config } from "../components/config/index.ts";
import { flakeInputs } from "../components/config/inputs.ts";
import { registry } from "../components/registry.ts";
import type { FlakePrediction, SettingsFile, Workspace } from "../components/workspace.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { NixFile } from "../nix/ast.ts";
import { createEvaluator, type Evaluator } from "../nix/evaluate.ts";
import type { Setting } from "../options/setting.ts";
import type { Disk } from "../project/disk.ts";
import { type Git, readGit } from "../project/git/repository.ts";
import { type FlakeLock, type LockResult, readLock } from "../project/lock.ts";
import { normalPath } from "../project/open-disk.ts";
import { readSettings, type Settings, type SettingsResult } from "../project/settings.ts";
import { NixFiles } from "./nix-files.ts";
import { predictFlake } from "./predict.ts";
import { readSettingsFile } from "./settings-file.ts";

/** What does not depend on the system, and so is shared by a workspace and its views for each system. */
interface Shared {
  readonly disk: Disk;
  readonly tool: SettingsResult;
  readonly nixFiles: NixFiles;
  readonly views: Map<string, OpenWorkspace>;
  git?: { readonly repository: Git | undefined };
  lock?: LockResult;
  adopted?: boolean;
}

/** `known.git` stands in for the repository around the disk, where the caller has read that or will make another. */
export function openWorkspace(disk: Disk, known?: { readonly git: Git | undefined }): OpenWorkspace {
  const git = known && { repository: known.git };
  return new OpenWorkspace(
    { disk, tool: readSettings(disk), nixFiles: new NixFiles(disk), views: new Map(), git },
    undefined,
  );
}

/** The folder, inside the declarative files' own, that holds the generated component functions. */
export function generatedFolder(tool: Settings): string {
  return normalPath(`${tool.folder || "."}/iog-flake`);
}

export class OpenWorkspace implements Workspace {
  readonly disk: Disk;
  readonly tool: Settings;
  /** What goes before the name of a declarative file. */
  private readonly prefix: string;
  private readonly evaluator: Evaluator;
  private readonly failures: Diagnostic[] = [];
  private readonly settingsFiles = new Map<string, SettingsFile>();
  private readonly ownFiles = new Map<FileKind, SettingsFile>();
  private readonly wirings = new Map<Component, Wiring>();
  private inUse: readonly Component[] | undefined;
  private declaredInputs: Readonly<Record<string, Input>> | undefined;
  private prediction: FlakePrediction | undefined;

  constructor(
    private readonly shared: Shared,
    readonly system: string | undefined,
  ) {
    const { disk, nixFiles } = shared;
    this.disk = disk;
    this.tool = shared.tool.settings;
    const folder = normalPath(this.tool.folder || ".");
    this.prefix = folder === "." ? "" : `${folder}/`;
    this.evaluator = createEvaluator({
      load: (path) => nixFiles.load(path),
      readText: (path) => nixFiles.readText(path),
      exists: (path) => disk.kind(path) !== undefined,
      report: (diagnostic) => this.failures.push(diagnostic),
    });
  }

  get adopted(): boolean {
    this.shared.adopted ??=
      this.disk.kind(generatedFolder(this.tool)) !== undefined ||
      this.disk.kind("flake.nix") === undefined ||
      (this.disk.text("flake.nix")?.text.includes("iog-flake") ?? false);
    return this.shared.adopted;
  }

  get git(): Git | undefined {
    this.shared.git ??= { repository: readGit(this.disk.root) };
    return this.shared.git.repository;
  }

  get lock(): FlakeLock | undefined {
    return this.lockResult.lock;
  }

  get lockResult(): LockResult {
    this.shared.lock ??= readLock(this.disk);
    return this.shared.lock;
  }

  get toolResult(): SettingsResult {
    return this.shared.tool;
  }

  get components(): readonly Component[] {
    if (!this.inUse) {
      const written = registry.filter((one) => one === config || (this.hasFile(one.name) && this.isEnabled(one)));
      this.inUse = registry.filter(
        (one) => written.includes(one) || (!this.hasFile(one.name) && one.impliedBy?.(written)),
      );
    }
    return this.inUse;
  }

  get systems(): readonly string[] {
    const listed = this.fileOf(config).settings.get("systems").items();
    const known = new Set(listed.flatMap((system) => system.value ?? []));
    return known.size > 0 ? [...known] : (config.options.options.systems?.default as readonly string[]);
  }

  get inputs(): Readonly<Record<string, Input>> {
    this.declaredInputs ??= flakeInputs(
      this.components.map((component) => this.wiringOf(component).inputs ?? {}),
      this.fileOf(config).settings,
    );
    return this.declaredInputs;
  }

  get read(): Workspace["read"] {
    const { nixFiles } = this.shared;
    return {
      settingsFiles: [...this.settingsFiles.values()],
      nixFiles: nixFiles.parsed,
      diagnostics: [...nixFiles.diagnostics, ...this.failures],
    };
  }

  wiringOf(component: Component): Wiring {
    const wiring = this.wirings.get(component) ?? component.wire(this.fileOf(component).settings, this);
    this.wirings.set(component, wiring);
    return wiring;
  }

  uses(name: string): boolean {
    return this.components.some((component) => component.name === name);
  }

  pathOf(name: string): string {
    return this.tool.files[name] ?? `${this.prefix}${name}.nix`;
  }

  /** Whether a component's file is there, even if it is turned off or cannot be read. */
  hasFile(name: string): boolean {
    const path = this.pathOf(name);
    return this.adopted && (this.disk.kind(path) !== undefined || this.disk.link(path) !== undefined);
  }

  /** A component's own file. Where there is none, its settings are the defaults. */
  fileOf<Shape>(component: FileKind<Shape>): SettingsFile<Shape> {
    const file =
      this.ownFiles.get(component) ??
      this.settingsFile(component, this.pathOf(component.name), this.hasFile(component.name));
    this.ownFiles.set(component, file);
    return file as SettingsFile<Shape>;
  }

  settingsOf<Shape>(component: FileKind<Shape>): Setting<Shape> | undefined {
    return this.uses(component.name) ? this.fileOf(component).settings : undefined;
  }

  readSettings<Shape>(kind: FileKind<Shape>, path: string): SettingsFile<Shape> {
    return this.settingsFile(kind, path, true);
  }

  parse(path: string): NixFile | undefined {
    const file = this.shared.nixFiles.load(path);
    return typeof file === "string" ? undefined : file;
  }

  forSystem(system: string): OpenWorkspace {
    const view = this.shared.views.get(system) ?? new OpenWorkspace(this.shared, system);
    this.shared.views.set(system, view);
    return view;
  }

  predict(system: string): FlakePrediction {
    const view = this.forSystem(system);
    view.prediction ??= predictFlake(view, system);
    return view.prediction;
  }

  private settingsFile<Shape>(kind: FileKind<Shape>, path: string, exists: boolean): SettingsFile<Shape> {
    const key = `${kind.name}\0${kind.title}\0${path}`;
    let file = this.settingsFiles.get(key);
    if (!file) {
      const syntax = exists ? this.shared.nixFiles.load(path) : "missing";
      file = readSettingsFile(kind, path, syntax, this.evaluator, this.system);
      this.settingsFiles.set(key, file);
    }
    return file as SettingsFile<Shape>;
  }

  private isEnabled(component: Component): boolean {
    return this.fileOf(component).settings.get("enable").value !== false;
  }
}
