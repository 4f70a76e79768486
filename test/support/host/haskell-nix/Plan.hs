-- Prints, as JSON, the flags and components of the .cabal files that it is given.
import qualified Data.ByteString as Bytes
import Data.Foldable (toList)
import Data.List (intercalate)
import Distribution.Compiler
import Distribution.PackageDescription
import Distribution.PackageDescription.Configuration (finalizePD)
import Distribution.PackageDescription.Parsec (parseGenericPackageDescriptionMaybe)
import Distribution.Pretty (prettyShow)
import Distribution.System (buildPlatform)
import Distribution.Types.Component
import Distribution.Types.ComponentName
import Distribution.Types.ComponentRequestedSpec
import System.Environment (getArgs)
import System.FilePath (takeDirectory)

main :: IO ()
main = getArgs >>= mapM describe >>= putStrLn . array

describe :: FilePath -> IO String
describe file = do
  generic <- maybe (fail ("cannot parse " ++ file)) pure . parseGenericPackageDescriptionMaybe =<< Bytes.readFile file
  let compiler = unknownCompilerInfo buildCompilerId NoAbiTag
      everything = ComponentRequestedSpec True True
  (resolved, flags) <- either (fail . show) pure (finalizePD mempty everything (const True) buildPlatform compiler [] generic)
  let name = prettyShow (pkgName (package resolved))
  pure $ object
    [ ("name", show name)
    , ("version", show (prettyShow (pkgVersion (package resolved))))
    , ("folder", show (takeDirectory file))
    , ("flags", object [(unFlagName flag, if on then "true" else "false") | (flag, on) <- unFlagAssignment flags])
    , ("components", array (map (component name) (pkgBuildableComponents resolved)))
    ]

component :: String -> Component -> String
component owner each = object
  [ ("kind", show kind)
  , ("name", show (maybe owner prettyShow (componentNameString (componentName each))))
  , ("depends", array (concatMap libraries (targetBuildDepends (componentBuildInfo each))))
  ]
  where
    kind = takeWhile (/= ':') (prettyShow (componentName each))
    libraries dependency =
      [ object [("package", show name), ("library", show (maybe name prettyShow (libraryNameString part)))]
      | let name = prettyShow (depPkgName dependency)
      , part <- toList (depLibraries dependency)
      ]

array :: [String] -> String
array items = "[" ++ intercalate "," items ++ "]"

object :: [(String, String)] -> String
object fields = "{" ++ intercalate "," [show key ++ ":" ++ value | (key, value) <- fields] ++ "}"
