import { testStudies } from './group.js';

testStudies('divergence-free');
