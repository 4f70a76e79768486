-- | What the program has to say.
module Greeting (greet) where

-- | Greets someone by name.
greet :: String -> String
greet name = "Hello, " <> name <> "!"
