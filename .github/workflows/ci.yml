name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    name: Tool and host tiers, lint and types
    runs-on: ubuntu-latest
    # The host tier builds with Debian's programs.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  online:
    name: Online tier, ${{ matrix.preset }}
    # It follows upstream's newest revisions, so it can fail for reasons that no pull request caused.
    if: github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 180
    strategy:
      fail-fast: false
      matrix:
        preset: [haskell, cardano, nixpkgs, services, beam]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: cachix/install-nix-action@v31
      - run: npm ci
      - run: npm run test:online -- --testNamePattern "preset ${{ matrix.preset }} "
