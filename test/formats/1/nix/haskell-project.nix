{
  name = "hello";
  compilers = [
    "ghc910"
    "ghc912"
  ];
  profiling = true;
  packages.hello.ghcOptions = [ "-Werror" ];
}
