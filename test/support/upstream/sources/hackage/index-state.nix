# One index state, later than any that a project can ask for.
{ "2099-01-01T00:00:00Z" = "0000000000000000000000000000000000000000000000000000"; }
