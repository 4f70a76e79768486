export const WORKFLOW_FILE = ".github/workflows/iog-flake.yml";
