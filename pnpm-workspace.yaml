packages: ["packages/*", "apps/*", "tooling/*"]
engineStrict: true
# It ships built, and its script only checks that.
ignoredBuiltDependencies: [koffi]
# The compiler has an alias, so that the TypeScript 6 of the API reference is never hoisted in its place.
publicHoistPattern:
  [
    turbo,
    typescript-7,
    vitest,
    vite,
    ajv,
    fast-check,
    playwright-core,
    "@types/node",
    "@biomejs/biome",
  ]
