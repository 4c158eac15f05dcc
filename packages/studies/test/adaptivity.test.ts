import { testStudies } from './group.js';

testStudies('adaptivity');
