/**
  The coverage reports that the settings ask for, by their names under `packages`.

  # Arguments

  - `coverage`: the backend's instrumented copy of the default build.
    - `packages`: the names of the local packages.
    - `tests.<id>`: a run of each test suite. `libraries.<package>`: each main library.
    - `report`: `{ name; tests; libraries; }`, with lists of the above, to an HTML report.
    - `projectReport`: the packages' reports to one for the whole project.
*/
{
  lib,
  settings,
  fail,
  coverage,
}:
let
  packageReports = lib.genAttrs coverage.packages (
    name:
    coverage.report {
      inherit name;
      tests = lib.attrValues (lib.filterAttrs (id: _: lib.hasPrefix "${name}:" id) coverage.tests);
      libraries = lib.attrValues coverage.libraries;
    }
  );

  customReport =
    name: chosen:
    let
      pick =
        group:
        map (
          key:
          coverage.${group}.${key}
            or (fail "`coverage.reports.${name}.${group}` names `${key}`, which is not one of: ${toString (lib.attrNames coverage.${group})}")
        );
    in
    lib.nameValuePair "coverage-report-${name}" (
      coverage.report {
        inherit name;
        tests = pick "tests" chosen.tests;
        libraries =
          if chosen.libraries == null then
            lib.attrValues coverage.libraries
          else
            pick "libraries" chosen.libraries;
      }
    );
in
lib.mapAttrs' customReport settings.coverage.reports
// lib.optionalAttrs settings.coverage.enable (
  lib.mapAttrs' (name: lib.nameValuePair "${name}:coverage-report") packageReports
  // {
    coverage-report = coverage.projectReport (lib.attrValues packageReports);
  }
)
