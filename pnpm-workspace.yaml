packages: ["packages/*", "apps/*", "tooling/*"]
engineStrict: true
# It ships built, and its script only checks that.
ignoredBuiltDependencies: [koffi]
publicHoistPattern:
  [turbo, typescript, vitest, vite, ajv, fast-check, "@types/node", "@biomejs/biome"]
