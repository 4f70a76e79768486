defmodule HelloBeam.MixProject do
  use Mix.Project

  def project do
    [
      app: :hello_beam,
      version: "0.1.0",
      description: "A project of format 1",
      elixir: "~> 1.14",
      releases: [hello_beam: []],
      deps: []
    ]
  end

  def application do
    [extra_applications: [:logger], mod: {HelloBeam.Application, []}]
  end
end
