export const CABAL_PROJECT = `-- The shop
packages: shop
  -- not-this-one
optional-packages: vendor/*/

index-state: 2024-01-01T00:00:00Z
index-state:
  -- Bump both together.
  , hackage.haskell.org 2025-02-03T04:05:06Z
  , shelf @1700000000

repository shelf
  url: https://shelf.example/
  secure: True

with-compiler: ghc-9.6.7
tests: True
allow-newer: base, shop-1.2:^text, *:aeson
constraints: any.text >= 2 && < 3, shop +fast -tls, setup.Cabal < 4, mtl installed
flags: -Fast

package shop
  benchmarks: false
  flags: +tls

if(arch(wasm32))
  source-repository-package
    type: git
    location: https://git.example/cart
    tag: 0123abc
    subdir: core
            extra
    --sha256: sha256-AAAA=
`;

export const CABAL_FILE = `cabal-version: 3.0
name: shop
version: 1.2.0
synopsis: Sells
  things
author: René
license: MIT
license-files: LICENSE, "NOTICE file"
data-files: data/*.json
extra-source-files:
  README.md
tested-with: GHC == { 9.6.7, 9.8.4 } || ^>=9.10, GHCJS ==8.6

flag Fast
  default: False
  manual: True

flag tls
  description: if this: that

common base
  build-depends: base >=4.14 && <5

common warnings
  import: base
  ghc-options: -Wall -optl-Wl,-s

library
  import: warnings
  hs-source-dirs: src
  exposed-modules: Shop, Shop.Cart
  other-modules: Paths_shop
  autogen-modules: Paths_shop
  build-depends:
    , shop:{inner, other} ==1.2.*
    -- , dropped
    , text^>=2.0
  if os(windows)
    extra-libraries: ws2_32
  elif flag(fast)
    c-sources: cbits/fast.c
  else
    pkgconfig-depends: gtk+-3.0 >= 3.2, zlib

library inner
  import: base

foreign-library shopffi
  type: native-shared

executable till
  main-is: Main.hs
  if !flag(TLS) || impl(ghc < 9.6.3)
    buildable: False

test-suite spec
  type: exitcode-stdio-1.0
  build-tool-depends: hspec-discover:hspec-discover >=2
  build-tools: alex

benchmark speed
  main-is: Speed.hs
`;

export const STACK_YAML = `snapshot: lts-22.43
compiler: ghc-9.6.7
packages:
- shop
flags:
  shop:
    Fast: yes
extra-deps:
- acme-1.0@rev:0
- ./vendor/thing
- url: https://files.example/a.tar.gz
- git: https://git.example/cart
  commit: 1234e56
  subdirs: [core]
  # nix-sha256: 0abc
- github: owner/basket
  commit: fedcba9
`;

export const PACKAGE_YAML = `name: shop
version: 1.10
author: René
synopsis: Sells things
tested-with: GHC == 9.6.7
flags:
  fast: { manual: true, default: false }
dependencies:
- base >= 4 && < 5
- text
_shared: &shared
  source-dirs: app
library:
  source-dirs: [src, gen]
  generated-other-modules: Paths_shop
  dependencies:
    text: 2.1
  when:
  - condition: os(windows)
    then:
      extra-libraries: ws2_32
    else:
      pkg-config-dependencies: zlib >= 1
internal-libraries:
  inner: {}
executable:
  <<: *shared
  main: Shop.Till.run
  when:
    condition: flag(fast)
    buildable: false
tests:
  spec:
    main: Spec.hs
    build-tools: hspec-discover
benchmarks:
  speed:
    main: Speed.hs
`;
