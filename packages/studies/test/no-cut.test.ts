import { testStudies } from './group.js';

testStudies('no-cut');
