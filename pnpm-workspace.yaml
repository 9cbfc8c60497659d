packages:
  - packages/*
  - apps/*
  - checks

ignoredBuiltDependencies:
  - esbuild

# cvxjs lists two of its own folders as dependencies, which pnpm looks for in ours.
overrides:
  cvxjs>clarabel-wasm: "-"
  cvxjs>clarabel-wasm-nodejs: "-"
