// One line for each built-in equation. Each exports its definition, and nothing else.

export * from './convection-diffusion/definition.js';
export * from './darcy/definition.js';
export * from './elasticity/definition.js';
export * from './poisson/definition.js';
export * from './stokes/definition.js';
