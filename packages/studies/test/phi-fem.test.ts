import { testStudies } from './group.js';

testStudies('phi-fem');
