# Debian's Python, which sees the standard library and only the packages that were asked for.
final: prev:
let
  inherit (prev) lib;

  # `modules` are folders of Debian's dist-packages; `programs` are its scripts in /usr/bin.
  pythonPackage =
    pname: modules: programs:
    final.runCommand "python3-${pname}" { passthru = { inherit pname modules programs; }; } "mkdir $out";

  packages = {
    sphinx = pythonPackage "sphinx" [ "sphinx" ] [ "sphinx-build" "sphinx-quickstart" ];
    sphinx-rtd-theme = pythonPackage "sphinx-rtd-theme" [ "sphinx_rtd_theme" ] [ ];
    pyyaml = pythonPackage "pyyaml" [ "yaml" ] [ ];
    supervisor = final.standIn.fromDebian { pname = "supervisor"; programs = [ "supervisord" ]; };
  };

  # What these packages depend on stays visible: only the modules of the packages above are ever hidden.
  withPackages =
    select:
    let
      chosen = select final.python3.pkgs;
      modulesOf = lib.concatMap (package: package.modules or [ ]);
    in
    final.runCommand "python3-env"
      {
        inherit chosen;
        hidden = lib.subtractLists (modulesOf chosen) (modulesOf (lib.attrValues final.python3.pkgs));
        programs = lib.concatMap (package: package.programs or [ ]) chosen;
        meta.mainProgram = "python3";
      }
      ''
        mkdir -p $out/bin $out/lib
        ln -s /usr/lib/python3/dist-packages/* $out/lib
        for module in $hidden; do rm -f $out/lib/$module $out/lib/$module-*; done
        wrap() {
          echo "#!/bin/bash" > $out/bin/$1
          echo "PYTHONPATH=$out/lib\''${PYTHONPATH:+:\$PYTHONPATH} exec /usr/bin/python3 -S $2 \"\$@\"" >> $out/bin/$1
          chmod +x $out/bin/$1
        }
        wrap python ""
        wrap python3 ""
        for program in $programs; do wrap $program /usr/bin/$program; done
      '';
in
{
  python3 = withPackages (_: [ ]) // {
    inherit withPackages;
    pkgs = final.python3Packages;
  };
  python3Packages = packages;
}
