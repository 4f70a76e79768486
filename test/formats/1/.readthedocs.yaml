# How readthedocs.org builds the site: https://docs.readthedocs.com/platform/stable/config-file/v2.html
version: 2

build:
  os: ubuntu-24.04
  tools:
    python: "3.13"

sphinx:
  configuration: "docs/conf.py"

python:
  install:
    - requirements: "docs/requirements.txt"
