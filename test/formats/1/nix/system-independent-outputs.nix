{
  overlays.default = final: prev: { };
}
