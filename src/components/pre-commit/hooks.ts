/** The hooks of git-hooks.nix at 43b3c1a. */
const names = `
  action-validator actionlint air alejandra annex ansible-lint autoflake bats beautysh biome black cabal-fmt
  cabal-gild cabal2nix cargo-check cargo-sort chart-testing check-added-large-files check-builtin-literals
  check-case-conflicts check-docstring-first check-executables-have-shebangs check-json check-merge-conflicts
  check-python check-shebang-scripts-are-executable check-symlinks check-toml check-vcs-permalinks check-xml
  check-yaml checkmake chktex circleci clang-format clang-tidy clippy cljfmt cmake-format commitizen comrak conform
  convco credo crystal cspell cue-fmt dart-analyze dart-format deadnix denofmt denolint detect-aws-credentials
  detect-private-keys dhall-format dialyzer dune-fmt dune-opam-sync eclint editorconfig-checker elm-format elm-review
  elm-test end-of-file-fixer eslint fix-byte-order-marker fix-encoding-pragma flake-checker flake8 flynt
  forbid-new-submodules fourmolu fprettify gitlint gofmt golangci-lint golines google-java-format gotest govet
  gptcommit hadolint headache hindent hledger-fmt hlint hpack html-tidy hunspell isort juliaformatter keep-sorted
  lacheck latexindent lua-ls luacheck lychee markdownlint mdformat mdl mdsh mix-format mix-test mixed-line-endings
  mkdocs-linkcheck mypy name-tests-test nbstripout nil nixf-diagnose nixfmt nixfmt-classic nixfmt-rfc-style
  nixpkgs-fmt no-commit-to-branch nufmt ocp-indent opam-lint openapi-spec-validator ormolu oxfmt oxlint
  panache-format panache-lint php-cs-fixer phpcbf phpcs phpstan poetry-check poetry-lock pre-commit-hook-ensure-sops
  prettier pretty-format-json promtool-rules proselint psalm purs-tidy pylint pyright python-debug-statements
  pyupgrade regal reuse revive ripsecrets rome ruff ruff-format rumdl rustfmt selene shellcheck shfmt
  single-quoted-strings sort-file-contents sort-requirements-txt sort-simple-yaml sqlfluff staticcheck statix
  stylish-haskell stylua tagref taplo terraform-format terraform-validate tflint topiary treefmt
  trim-trailing-whitespace trufflehog typos typstyle uv-check uv-export uv-lock vale woodpecker-cli-lint yamlfmt
  yamllint zizmor zprint
`;

/** When that revision was made, as flake.lock's `lastModified`. A later one may have more hooks. */
export const HOOKS_KNOWN_AT = 1784288435;

export function upstreamHooks(): string[] {
  return names.trim().split(/\s+/);
}

/** The hooks that need no `entry`: those of git-hooks.nix, and the one that pre-commit.nix adds. */
export function builtInHooks(): string[] {
  return [...upstreamHooks(), "optipng"];
}

/** What to use for a hook that git-hooks.nix or iogx once had. */
export const successors: ReadonlyMap<string, string> = new Map([
  ["brittany", "fourmolu"],
  ["png-optimization", "optipng"],
  ["purty", "purs-tidy"],
  ["typstfmt", "typstyle"],
]);

/** Built-in hooks whose program nixpkgs has dropped. */
export const removedFromNixpkgs: ReadonlyMap<string, { readonly on: string; readonly help: string }> = new Map([
  ["nixfmt-classic", { on: "2026-07-01", help: "use `nixfmt`, or give the old program as `package`" }],
  ["purs-tidy", { on: "2026-03-03", help: "give it as `package`, from an input such as purescript-overlay" }],
]);
