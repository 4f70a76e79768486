/** The corpus's projects that never used iogx. Taken from each project file's entries and the `name` lines of the packages that they lead to. */
export const PACKAGES = {
  "CardanoSolutions+kupo@7ee832c": "kupo websockets-json",
  "commercialhaskell+rio@b9b08cb": "rio rio-orphans",
  "harryprayiv+cheeblr@73b07bd": "cheeblr-backend",
  "haskell+cabal@f5319cd": `cabal-benchmarks solver-benchmarks buildinfo-reference-generator Cabal
    Cabal-described Cabal-syntax Cabal-hooks cabal-install cabal-install-solver
    hooks-exe cabal-testsuite Cabal-QuickCheck Cabal-tests Cabal-tree-diff
    cabal-validate`,
  "haskell-servant+servant@6a594bc": `servant servant-client-core servant-client servant-server servant-auth
    servant-auth-client servant-auth-docs servant-auth-server servant-auth-swagger
    servant-docs servant-foreign servant-http-streams servant-quickcheck
    servant-swagger tutorial servant-machines servant-conduit servant-pipes
    cookbook-basic-auth cookbook-curl-mock cookbook-custom-errors
    cookbook-basic-streaming cookbook-db-postgres-pool cookbook-db-sqlite-simple
    cookbook-file-upload cookbook-named-routes cookbook-hoist-server-with-context
    cookbook-https cookbook-jwt-and-basic-auth cookbook-pagination cookbook-uverb
    cookbook-structuring-apis cookbook-using-custom-monad
    cookbook-using-free-client cookbook-managed-resource cookbook-infinite-streams
    expose-prometheus`,
  "IntersectMBO+cardano-api@3e9a0f1": "cardano-api cardano-api-gen cardano-wasm cardano-rpc",
  "taffybar+taffybar@8b51594": `taffybar my-taffybar xdg-desktop-entry gtk-scaling-image gtk-sni-tray gtk-strut
    status-notifier-item dbus-menu dbus-hslogger gi-wireplumber`,
};
