# No packages.
{ }
