import { testStudies } from './group.js';

testStudies('crack-gluing');
