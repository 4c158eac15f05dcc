// What a page needs to show a report.

export { blocksHtml, sectionsHtml } from './report/markup.js';
export type { Report } from './report/model.js';
export { element } from './viewer/dom.js';
export { Viewer } from './viewer/viewer.js';
