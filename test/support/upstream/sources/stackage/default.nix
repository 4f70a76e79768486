# One empty snapshot. The plan of a Stack project names it, and gives the compiler.
{
  stand-in = _hackage: {
    packages = { };
    compiler.packages = { };
  };
}
