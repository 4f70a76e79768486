import { expect, test } from "vitest";
import { generated } from "../support/project.ts";
import { closureNames, evaluateUpstream, readDerivation, upstreamFailure } from "../support/upstream.ts";

test.each(["x86_64-linux", "aarch64-darwin"])("the commands and the shell evaluate on %s", (system) => {
  const dir = generated({
    "nix/shell.nix": "{ }",
    "schema.sql": "",
    "nix/services.nix": `{ pkgs, ... }: {
      autoStart = true;
      postgres = { version = 16; databases = [ "a" ]; extensions = [ "pgcrypto" "vector" "pg_cron" ]; initSql = ../schema.sql; };
      redis.enable = true;
      processes.greeter = { command = pkgs.hello; packages = [ "jq" ]; env.TOOL = pkgs.gnused; };
    }`,
  });
  const [shell, ...commands] = evaluateUpstream(
    dir,
    "flake: map (each: each.drvPath) ([ flake.devShells.${system}.default ] ++ lib.attrValues flake.packages.${system})",
    { system },
  );
  expect(commands.map((path) => readDerivation(path).name)).toEqual(["services", "with-services"]);
  const closure = closureNames(commands[0]).join("\n");
  for (const name of ["postgresql-and-plugins-16", "pgvector-", "pg_cron-", "redis-", "supervisor-", "hello-"]) {
    expect(closure).toContain(name);
  }
  expect(readDerivation(shell).inputNames.join()).toMatch(/postgresql-and-plugins-16/);
  expect(readDerivation(shell).env.shellHook).toContain("postgresql://postgres@127.0.0.1:5432/a");
});

test("a version that nixpkgs lacks names the option", () => {
  const dir = generated({ "nix/services.nix": "{ postgres.version = 99; }" });
  expect(upstreamFailure(dir, "flake: flake.packages.${system}.services.drvPath")).toContain(
    "nix/services.nix: nixpkgs has no PostgreSQL 99",
  );
});
