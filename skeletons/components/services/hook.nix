/**
  What the services do when a shell is entered. `runner` is the command that starts ./runner.
*/
{
  lib,
  runner,
  autoStart,
}:
''
  SERVICES_ROOT=$(${runner} "" print-root)
  export SERVICES_ROOT
''
# A shell that runs no trap, as with `nix develop -c`, is noticed by the watcher that `enter-shell` leaves.
+ lib.optionalString autoStart ''
  if [[ -n ''${DIRENV_IN_ENVRC-} ]]; then
    # direnv runs this in a shell that ends at once.
    echo "Under direnv the services do not start by themselves. Run: services up" >&2
  elif ${runner} "$SERVICES_ROOT" enter-shell "''${BASHPID:-$$}"; then
    _services_root=$SERVICES_ROOT
    _services_on_exit() {
      local status=$?
      # The trap that was there goes first, and sees the shell's exit status.
      if (exit "$status"); then eval "''${_services_trap[2]-}"; else eval "''${_services_trap[2]-}"; fi
      ${runner} "$_services_root" leave-shell "''${BASHPID:-$$}"
    }
    if [[ $(trap -p EXIT) != *_services_on_exit* ]]; then
      _services_trap=()
      eval "_services_trap=($(trap -p EXIT))"
      trap _services_on_exit EXIT
    fi
  fi
''
