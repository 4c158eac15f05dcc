// One line for each built-in analysis. Each exports its definition, and nothing else.

export * from './static/definition.js';
