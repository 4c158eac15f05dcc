// The script of a report: it puts a viewer in the place of the packed view.

import { unpack } from '../view/pack.js';
import { Viewer } from './viewer.js';

const data = document.getElementById('view') as HTMLElement;
const viewer = new Viewer();
data.after(viewer.element);
viewer.show(unpack(data.textContent));
