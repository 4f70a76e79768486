defmodule HelloBeamTest do
  use ExUnit.Case

  test "greets by name" do
    assert HelloBeam.greeting("Ada") == "Hello, Ada!"
  end
end
