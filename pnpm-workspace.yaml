packages: ["packages/*", "apps/*", "tooling/*"]
engineStrict: true
publicHoistPattern: [turbo, typescript, vitest, vite, fast-check, "@types/node", "@biomejs/biome"]
