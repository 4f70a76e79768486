# Every package, test run and shell is a job. `iog-flake explain hydra-jobs` lists the options.
{ }
