/** What is in scope in every Nix file, under its own name. */
export const GLOBAL_NAMES =
  "true false null builtins import toString map throw abort baseNameOf dirOf isNull removeAttrs placeholder derivation " +
  "derivationStrict scopedImport fetchGit fetchMercurial fetchTarball fetchTree fromTOML break";

/** The other members of `builtins`. Each is in scope too, with `__` before its name. */
const BUILTIN_NAMES =
  "add addDrvOutputDependencies addErrorContext all any appendContext attrNames attrValues bitAnd bitOr bitXor " +
  "catAttrs ceil compareVersions concatLists concatMap concatStringsSep convertHash currentSystem currentTime " +
  "deepSeq div elem elemAt fetchurl filter filterSource findFile flakeRefToString floor foldl' fromJSON " +
  "functionArgs genList genericClosure getAttr getContext getEnv getFlake groupBy hasAttr hasContext hashFile " +
  "hashString head intersectAttrs isAttrs isBool isFloat isFunction isInt isList isPath isString langVersion " +
  "length lessThan listToAttrs mapAttrs match mul nixPath nixVersion parseDrvName parseFlakeRef partition path " +
  "pathExists readDir readFile readFileType replaceStrings seq sort split splitVersion storeDir storePath " +
  "stringLength sub substring tail toFile toJSON toPath toXML trace traceVerbose tryEval typeOf " +
  "unsafeDiscardOutputDependency unsafeDiscardStringContext unsafeGetAttrPos warn zipAttrsWith";

let builtins: ReadonlySet<string> | undefined;
let globals: ReadonlySet<string> | undefined;

export function isGlobal(name: string): boolean {
  globals ??= new Set(GLOBAL_NAMES.split(" "));
  return globals.has(name) || (name.startsWith("__") && isBuiltin(name.slice(2)));
}

/** Whether `name` is only reached as `builtins.name`. */
export function isBuiltin(name: string): boolean {
  builtins ??= new Set(BUILTIN_NAMES.split(" "));
  return builtins.has(name);
}
