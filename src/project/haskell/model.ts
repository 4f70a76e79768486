import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { TextFile } from "../disk.ts";

/** Every path in this model is relative to the disk's root, with forward slashes, unless it says otherwise. */
export interface Located<T = string> {
  readonly value: T;
  readonly span: Span;
}

/** A value with the `if` tests that must all hold for it to apply. None means always. */
export interface Guarded<T = string> extends Located<T> {
  readonly conditions: readonly Condition[];
}

export type Version = readonly number[];

/** `^>=` and `== { }` are spelled out with these. A wildcard is `== 1.2.*`. */
export type VersionRange =
  | { readonly kind: "any" | "none" }
  | { readonly kind: "==" | ">" | ">=" | "<" | "<=" | "^>=" | "wildcard"; readonly version: Version }
  | { readonly kind: "and" | "or"; readonly ranges: readonly VersionRange[] };

/** Names are in lower case. `unknown` is a test that could not be read. */
export type Condition =
  | { readonly kind: "literal"; readonly value: boolean }
  | { readonly kind: "os" | "arch" | "flag"; readonly name: string }
  | { readonly kind: "impl"; readonly compiler: string; readonly range: VersionRange }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  | { readonly kind: "unknown" };

/** What is known about a build. A test of anything left out is undecided. */
export interface Facts {
  /** Cabal's or Nix's name: `linux`, `osx`, `darwin`, `windows`. */
  readonly os?: string | undefined;
  readonly arch?: string | undefined;
  /** `9.6.7`, or a series such as `9.6`, which stands for any of its releases. */
  readonly ghc?: string | Version | undefined;
  readonly flags?: Readonly<Record<string, boolean>> | undefined;
}

/** `name: value` in Cabal's syntax. `name` is in lower case; `nameSpan` has it as written. */
export interface Field {
  readonly kind: "field";
  readonly name: string;
  readonly nameSpan: Span;
  /** From the value's first character to its last, with any comment lines between. */
  readonly valueSpan: Span;
  readonly span: Span;
}

/** A header such as `executable hello` or `if os(linux)`, with what is indented or in braces below it. */
export interface Section {
  readonly kind: "section";
  readonly name: string;
  readonly nameSpan: Span;
  readonly argument: Located;
  readonly children: readonly Entry[];
  readonly span: Span;
}

export type Entry = Field | Section;

export interface FieldFile {
  readonly file: TextFile;
  readonly entries: readonly Entry[];
}

export interface HaskellProject {
  /** `implicit` is a package with no project file. */
  readonly kind: "cabal" | "stack" | "implicit";
  readonly folder: string;
  /** The path of cabal.project or stack.yaml. */
  readonly projectFile: string | undefined;
  /** The project file and then what it imports, in Cabal's syntax. None for the other kinds. */
  readonly files: readonly FieldFile[];
  readonly packages: readonly HaskellPackage[];
  /** What the project file lists under `packages` and `optional-packages`. */
  readonly packageEntries: readonly PackageEntry[];
  /** Empty unless the kind is `cabal`. */
  readonly cabal: CabalSettings;
  readonly stack: StackSettings | undefined;
  /** False when there may be more than was read: a URL import, a remote package, a broken file. */
  readonly complete: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export interface PackageEntry extends Guarded {
  readonly optional: boolean;
  /** The .cabal or package.yaml files that it matches. */
  readonly matches: readonly string[];
}

export interface CabalSettings {
  readonly imports: readonly ProjectImport[];
  readonly repositories: readonly Repository[];
  readonly sourceRepositories: readonly SourceRepository[];
  /** The entries of every `index-state` field, in order. */
  readonly indexStates: readonly IndexState[];
  readonly withCompiler: readonly Guarded[];
  readonly allowNewer: readonly Relaxation[];
  readonly allowOlder: readonly Relaxation[];
  readonly constraints: readonly Dependency[];
  /** From `flags`, `package` stanzas and `constraints`. */
  readonly flags: readonly FlagSetting[];
  readonly packageStanzas: readonly PackageStanza[];
  /** Top-level `tests` and `benchmarks` fields. The last one that applies wins. */
  readonly tests: readonly Guarded<boolean>[];
  readonly benchmarks: readonly Guarded<boolean>[];
}

export interface ProjectImport extends Guarded {
  /** Undefined for a URL. */
  readonly path: string | undefined;
}

interface Stanza {
  readonly section: Section;
  readonly conditions: readonly Condition[];
}

interface HashedStanza extends Stanza {
  /** Every comment in or right below the stanza that looks like `--sha256: …`, well placed or not. */
  readonly hashes: readonly HashComment[];
}

export interface HashComment extends Located {
  /** The whole comment, from its dashes to the end of the line. */
  readonly comment: Span;
}

export interface Repository extends HashedStanza {
  readonly name: Located;
  readonly url: Located | undefined;
}

export interface SourceRepository extends HashedStanza {
  readonly type: Located | undefined;
  readonly location: Located | undefined;
  readonly tag: Located | undefined;
  readonly branch: Located | undefined;
  readonly subdirs: readonly Located[];
}

/** `value` is a timestamp as written, `@seconds` or `HEAD`. With no repository it applies to all. */
export interface IndexState extends Guarded {
  readonly repository: string | undefined;
  readonly field: Field;
}

/** One item of `allow-newer`: `scope:value`. Either can be `*`, which stands for all packages. */
export interface Relaxation extends Guarded {
  readonly scope: string;
  /** Only `^>=` bounds are relaxed. */
  readonly caretOnly: boolean;
}

/** `value` is the flag's name in lower case. */
export interface FlagSetting extends Guarded {
  /** Undefined for every local package, `*` for every package. */
  readonly package: string | undefined;
  readonly enabled: boolean;
}

export interface PackageStanza extends Stanza {
  readonly name: Located;
  readonly tests: boolean | undefined;
  readonly benchmarks: boolean | undefined;
}

export interface StackSettings {
  readonly file: TextFile;
  /** `snapshot` or `resolver`. */
  readonly resolver: Located | undefined;
  readonly compiler: Located | undefined;
  readonly flags: readonly FlagSetting[];
  readonly extraDeps: readonly ExtraDep[];
}

export type ExtraDep =
  /** `value` is as written: `acme-1.0@rev:0`, a folder or a URL. */
  | ({ readonly kind: "hackage" | "local" | "archive" } & Located)
  | {
      readonly kind: "git";
      readonly span: Span;
      /** A `github: owner/name` is given as its URL. */
      readonly location: Located;
      readonly commit: Located | undefined;
      readonly subdirs: readonly Located[];
      /** From a `# nix-sha256: …` comment. */
      readonly hash: Located | undefined;
    };

export interface HaskellPackage {
  readonly name: Located;
  readonly version: Located | undefined;
  readonly folder: string;
  /** At least one is there. With both, the .cabal file is the one that was read. */
  readonly cabalFile: string | undefined;
  readonly hpackFile: string | undefined;
  /** The `if` tests of the project file under which it is listed. */
  readonly conditions: readonly Condition[];
  /** The field tree of the .cabal file; empty for a package.yaml. */
  readonly entries: readonly Entry[];
  readonly synopsis: string | undefined;
  readonly license: Located | undefined;
  readonly buildType: string | undefined;
  readonly flags: readonly Flag[];
  /** `value` is the compiler's name in lower case. */
  readonly testedWith: readonly Dependency[];
  /** These are as written: relative to `folder` (data files to `dataDir` in it), and the last three may be globs. */
  readonly dataDir: Located | undefined;
  readonly licenseFiles: readonly Located[];
  readonly dataFiles: readonly Located[];
  readonly extraSourceFiles: readonly Located[];
  readonly extraDocFiles: readonly Located[];
  readonly components: readonly Component[];
}

/** `value` is the flag's name in lower case. */
export interface Flag extends Located {
  readonly default: boolean;
  readonly manual: boolean;
}

export type ComponentKind = "library" | "sublibrary" | "foreign-library" | "executable" | "test-suite" | "benchmark";

export interface Component {
  readonly kind: ComponentKind;
  /** The main library has the package's name. */
  readonly name: string;
  /** The header. */
  readonly span: Span;
  /** Worked out on first use, with common stanzas resolved. */
  readonly details: ComponentDetails;
}

/** `value` is the package's name, and `span` covers the range too. */
export interface Dependency extends Guarded {
  readonly range: VersionRange;
}

export interface ToolDependency extends Dependency {
  /** Undefined in the older `build-tools` field, where `value` names the program. */
  readonly executable: string | undefined;
}

/** Paths are as written, relative to the package's folder or, for `mainIs`, to a source folder. */
export interface ComponentDetails {
  readonly buildDepends: readonly Dependency[];
  readonly buildTools: readonly ToolDependency[];
  readonly pkgconfigDepends: readonly Guarded[];
  readonly extraLibraries: readonly Guarded[];
  /** None means the package's folder. */
  readonly sourceDirs: readonly Guarded[];
  readonly mainIs: readonly Guarded[];
  /** Exposed and other modules. Those that hpack would find by itself are not listed. */
  readonly modules: readonly Guarded[];
  /** Modules with no source file: autogen and virtual ones. */
  readonly autogenModules: readonly Guarded[];
  /** C, C++, assembly, Cmm and JavaScript sources. */
  readonly cSources: readonly Guarded[];
  readonly ghcOptions: readonly Guarded[];
  readonly buildable: readonly Guarded<boolean>[];
  /** `exitcode-stdio-1.0` and the like. */
  readonly type: readonly Guarded[];
}
