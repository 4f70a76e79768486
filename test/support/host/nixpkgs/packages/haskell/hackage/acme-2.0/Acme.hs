module Acme where

release :: String
release = "2.0"
