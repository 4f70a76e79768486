module Acme where

release :: String
release = "1.0"
