packages: ["packages/*", "apps/*", "tooling/*"]
engineStrict: true
# It ships built, and its script only checks that.
ignoredBuiltDependencies: [koffi]
publicHoistPattern:
  [
    turbo,
    typescript,
    vitest,
    vite,
    ajv,
    fast-check,
    playwright-core,
    "@types/node",
    "@biomejs/biome",
  ]
