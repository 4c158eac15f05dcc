// The page's program: it connects the buttons, and loads the first problem.

import './playground.css';
import { built } from './built.js';
import { find } from './find.js';
import { isLink, projectIn } from './link.js';
import { Playground } from './playground.js';
import { acceptFiles, share } from './transfer.js';
import { examples } from './workspace.js';

const FIRST_EXAMPLE = 'rocker.yaml';

const playground = new Playground();
const { workspace } = playground;

function loadExample(name: string): void {
  const example = examples.find((own) => own.name === name);
  if (example) playground.load(example);
}

function loadLink(): void {
  if (!isLink(location.hash)) return;
  const project = projectIn(location.hash);
  if (!project) {
    playground.refuse('The link is damaged, or was cut short.');
    return;
  }
  workspace.add(project.files);
  playground.load(project);
}

const chooser = find<HTMLSelectElement>('examples');
chooser.append(...examples.map(({ name }) => new Option(name.replace('.yaml', ''), name)));
chooser.addEventListener('change', () => loadExample(chooser.value));

acceptFiles(async (files) => {
  const problem = await workspace.open(files, playground.problem);
  if (typeof problem === 'string') playground.refuse(problem);
  else playground.load(problem);
});

const actions = {
  share: () => share(workspace.portable(playground.problem)),
  cancel: () => playground.cancel(),
  'save-report': () => playground.download('report.html'),
  'save-all': () => playground.download('results.zip'),
};
for (const [id, action] of Object.entries(actions)) find(id).addEventListener('click', action);
addEventListener('hashchange', loadLink);

find('version').textContent = built.version;
if (!(isLink(location.hash) && projectIn(location.hash))) loadExample(FIRST_EXAMPLE);
loadLink();
