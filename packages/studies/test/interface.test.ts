import { testStudies } from './group.js';

testStudies('interface');
