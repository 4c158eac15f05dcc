import { testStudies } from './group.js';

testStudies('local-projection');
