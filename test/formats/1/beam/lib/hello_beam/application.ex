defmodule HelloBeam.Application do
  @moduledoc false
  use Application

  @impl true
  def start(_type, _args) do
    IO.puts(HelloBeam.greeting("world"))
    Supervisor.start_link([], strategy: :one_for_one, name: HelloBeam.Supervisor)
  end
end
