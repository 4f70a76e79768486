defmodule HelloBeam do
  @moduledoc "Greetings."

  @doc "Greets someone by name."
  def greeting(name), do: "Hello, #{name}!"
end
