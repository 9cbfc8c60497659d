packages:
  - packages/*
  - apps/*
  - checks

ignoredBuiltDependencies:
  - esbuild
