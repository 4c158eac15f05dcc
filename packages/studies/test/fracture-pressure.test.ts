import { testStudies } from './group.js';

testStudies('fracture-pressure');
