-- Prints a Nix function for one .cabal file, with the flags -fname and -f-name.
import qualified Data.ByteString as Bytes
import Data.List (intercalate, nub, (\\))
import Data.Maybe (isJust)
import Distribution.Compiler
import Distribution.PackageDescription
import Distribution.PackageDescription.Configuration (finalizePD)
import Distribution.PackageDescription.Parsec (parseGenericPackageDescriptionMaybe)
import Distribution.Pretty (prettyShow)
import Distribution.System (buildPlatform)
import Distribution.Types.ComponentRequestedSpec
import System.Environment (getArgs)

main :: IO ()
main = do
  file : given <- getArgs
  generic <- maybe (fail ("cannot parse " ++ file)) pure . parseGenericPackageDescriptionMaybe =<< Bytes.readFile file
  let options = filter (/= "--no-hpack") given
      compiler = unknownCompilerInfo buildCompilerId NoAbiTag
      flags = mkFlagAssignment (map flag options)
  (it, _) <- either (fail . show) pure (finalizePD flags (ComponentRequestedSpec True True) (const True) buildPlatform compiler [] generic)
  let name = prettyShow (pkgName (package it))
      needs infos = nub [prettyShow (depPkgName each) | info <- infos, buildable info, each <- targetBuildDepends info] \\ [name]
      groups =
        [ ("library", needs (map libBuildInfo (allLibraries it)))
        , ("executable", needs (map buildInfo (executables it)))
        , ("test", needs (map testBuildInfo (testSuites it)))
        , ("benchmark", needs (map benchmarkBuildInfo (benchmarks it)))
        ]
  putStrLn ("{ " ++ intercalate ", " ("mkDerivation" : nub (concatMap snd groups)) ++ " }: mkDerivation {")
  mapM_ (\(key, value) -> putStrLn (key ++ " = " ++ value ++ ";")) $
    [ ("pname", show name)
    , ("version", show (prettyShow (pkgVersion (package it))))
    , ("isLibrary", if isJust (library it) then "true" else "false")
    , ("configureFlags", list (map show options))
    ]
      ++ [(kind ++ "HaskellDepends", list names) | (kind, names) <- groups]
  putStrLn "}"
  where
    list items = "[ " ++ unwords items ++ " ]"
    flag ('-' : 'f' : '-' : off) = (mkFlagName off, False)
    flag ('-' : 'f' : on) = (mkFlagName on, True)
    flag other = error ("unknown option " ++ other)
