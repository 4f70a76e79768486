module Main (main) where

import Control.Monad (unless)
import Greeting (greet)
import System.Exit (die)

main :: IO ()
main = do
  let greeting = greet "Ada"
  unless (greeting == "Hello, Ada!") $
    die ("unexpected greeting: " <> greeting)
  putStrLn "greet: passed"
