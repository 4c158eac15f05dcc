import { testStudies } from './group.js';

testStudies('folded-cells');
