import { testStudies } from './group.js';

testStudies('aggregation');
