/**
  What the project's own files say, for each option that is not set.

  # Result

  `{ buildTool; name; application; version; src; textOf; }`. `application` is the name that Erlang knows, whatever
  `name` is. `textOf` gives a file of the project, or "" when it is missing.
*/
{
  lib,
  root,
  settings,
  fail,
}:
let
  folder = lib.defaultTo root settings.src;
  has = file: builtins.pathExists (folder + "/${file}");
  textOf = file: lib.optionalString (has file) (builtins.readFile (folder + "/${file}"));

  # The patterns know only spaces, and may ask for one before a word.
  linesOf = file: map (line: " " + line) (lib.splitString "\n" (lib.replaceStrings [ "\t" ] [ " " ] (textOf file)));

  # The first group of each match, on lines that are no comments.
  matches =
    pattern: file:
    lib.concatMap (line: map lib.head (lib.filter lib.isList (builtins.split pattern line))) (
      lib.filter (line: builtins.match " *[#%].*" line == null) (linesOf file)
    );

  appFiles = lib.optionals (has "src") (
    lib.filter (lib.hasSuffix ".app.src") (builtins.attrNames (builtins.readDir (folder + "/src")))
  );

  # An erlang.mk project often has a rebar.config too, for those who depend on it.
  buildTool =
    if settings.buildTool != null then
      settings.buildTool
    else if has "mix.exs" then
      "mix"
    else if has "erlang.mk" then
      "erlang.mk"
    else if has "rebar.config" || appFiles != [ ] then
      "rebar3"
    else
      fail "there is no mix.exs, rebar.config or erlang.mk. Set `src` to their folder, and let git track them";

  word = "([a-z][A-Za-z0-9_]*)";
  number = "([0-9][0-9A-Za-z.+-]*)";
  found =
    {
      mix = {
        name = matches "[[ ]app: *:${word}" "mix.exs" ++ matches "@app +:${word}" "mix.exs";
        version = matches "@version +\"${number}\"" "mix.exs" ++ matches "[[ ]version: *\"${number}\"" "mix.exs";
      };
      rebar3 = {
        name = map (lib.removeSuffix ".app.src") appFiles ++ matches "[{]release, *[{]${word}" "rebar.config";
        version =
          lib.concatMap (file: matches "[{]vsn, *\"${number}\"" "src/${file}") appFiles
          ++ matches "[{]release, *[{][a-zA-Z0-9_]+, *\"${number}\"" "rebar.config";
      };
      "erlang.mk" = {
        name = matches "^ PROJECT *[:?]?= *${word}" "Makefile";
        version = matches "^ PROJECT_VERSION *[:?]?= *${number}" "Makefile";
      };
    }
    .${buildTool};

  firstOf = option: fallback: lib.head (lib.remove null [ settings.${option} ] ++ lib.take 1 found.${option} ++ [ fallback ]);

  # Left out so that changing them builds nothing again. Outside git, Nix would also see the build folders.
  unrelated = map (entry: "${toString folder}/${entry}") [
    ".beam"
    ".erlang.mk"
    ".git"
    ".services"
    "_build"
    "_rel"
    "flake.lock"
    "flake.nix"
    "result"
  ];
in
{
  inherit buildTool textOf;
  name =
    if firstOf "name" null == null then fail "the project's files give no name. Set `name`" else firstOf "name" null;
  application = lib.head (found.name ++ [ (firstOf "name" "application") ]);
  version = firstOf "version" "0.0.0";
  src =
    if builtins.isPath folder then
      builtins.path {
        name = "source";
        path = folder;
        filter = path: _: !lib.elem path unrelated;
      }
    else
      folder;
}
