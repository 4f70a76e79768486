# The Elixir or Erlang project. `iog-flake explain beam-project` lists the options.
{
  src = ../beam;
  release = true;
}
