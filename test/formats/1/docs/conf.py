# Sphinx's settings: https://www.sphinx-doc.org/en/master/usage/configuration.html
project = "hello"

# Name an extension's package in `pythonPackages` for Nix, and in requirements.txt for Read the Docs.
extensions = ["sphinx_rtd_theme"]

exclude_patterns = ["_build"]
html_theme = "sphinx_rtd_theme"
html_show_copyright = False
