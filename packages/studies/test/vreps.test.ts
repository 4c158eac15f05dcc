import { testStudies } from './group.js';

testStudies('vreps');
