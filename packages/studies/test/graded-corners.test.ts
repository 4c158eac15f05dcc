import { testStudies } from './group.js';

testStudies('graded-corners');
