# Servers for development and tests. `iog-flake explain services` lists the options.
{
  postgres.databases = [ "hello" ];
}
