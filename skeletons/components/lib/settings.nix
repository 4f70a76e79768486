/**
  Reads one of your files: calls it with the arguments that it names, refuses what is not an option,
  and fills in the defaults.

  # Arguments

  - `name`: the component, for messages.
  - `options`: its file under ../options.
  - `settings`: a path to your file, or the attribute set or function that such a file would hold.
  - `root`: the project's folder.
  - `arguments`: what the file may ask for. `inputs'` is added when `inputs` and `system` are there.

  # Result

  `{ file; settings; given; }`: a name for the file in messages, its options, and those of them that it sets.
*/
{
  name,
  options,
  settings,
  root,
  arguments,
}:
let
  inherit (builtins) attrNames concatStringsSep mapAttrs;
  types = import ./types.nix;

  isFile = builtins.isPath settings || builtins.isString settings;
  file =
    if isFile then
      builtins.unsafeDiscardStringContext (
        builtins.replaceStrings [ "${toString root}/" ] [ "" ] (toString settings)
      )
    else
      "the settings of ${name}";
  written = if isFile then import settings else settings;

  forSystem = mapAttrs (_: output: output.${arguments.system} or output);
  offered =
    arguments
    // (if arguments ? system then { inputs' = mapAttrs (_: forSystem) arguments.inputs; } else { });

  wanted = builtins.functionArgs written;
  unknown = builtins.filter (argument: !wanted.${argument}) (
    attrNames (removeAttrs wanted (attrNames offered))
  );
  value =
    if !builtins.isFunction written then
      written
    else if unknown != [ ] then
      throw "${file}: `${builtins.head unknown}` is not an argument that this file can ask for. It can have: ${concatStringsSep ", " (attrNames offered)}"
    else
      written (builtins.intersectAttrs wanted offered);

  type = import options types;
  place = {
    inherit file root;
    path = [ ];
    pkgs = arguments.pkgs or { };
  };
  defined = builtins.head (types.defined type place value ++ [ { } ]);
  options' = types.read type place defined;
in
{
  inherit file;
  settings = options';
  given = builtins.intersectAttrs defined options';
}
