rules:
  git/*: warning
