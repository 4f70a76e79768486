# Container images, on Linux. `iog-flake explain containers` lists the options.
{
  images.hello = { };
}
