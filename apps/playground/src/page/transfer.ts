// Files and links on their way into and out of the page.

import { element } from '@cutfem/reports/browser';
import type { Project } from '../protocol.js';
import { find } from './find.js';
import { fragmentOf } from './link.js';

const KEEP_DOWNLOAD_MS = 60_000;

/** Files may be chosen with the button, or dropped anywhere. */
export function acceptFiles(onFiles: (files: File[]) => void): void {
  const picker = find<HTMLInputElement>('files');
  find('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    if (picker.files?.length) onFiles([...picker.files]);
    // So that the same file can be chosen again.
    picker.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      const { dataTransfer } = event;
      if (!dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop' && dataTransfer.files.length > 0) onFiles([...dataTransfer.files]);
    });
  }
}

export function save(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

/** Keeps a project in the page's address, so that a reload loses nothing. Gives the files that did not fit. */
export async function remember(project: Project): Promise<string[]> {
  const { fragment, omitted } = await fragmentOf(project);
  history.replaceState(null, '', fragment);
  return omitted;
}

export async function share(project: Project): Promise<void> {
  const omitted = await remember(project);
  const field = find<HTMLInputElement>('link');
  field.value = location.href;
  // Sites without HTTPS have no clipboard.
  const isCopied = await navigator.clipboard?.writeText(field.value).then(
    () => true,
    () => false,
  );
  const isLocal = /^(|localhost|127\.0\.0\.1)$/.test(location.hostname);
  find('link-note').textContent = [
    isCopied ? 'The link is copied.' : 'Copy this link.',
    'It holds the whole problem.',
    omitted.length > 0 && `Too large for it, and to be sent apart: ${omitted.join(', ')}.`,
    isLocal &&
      'Its address is on your own machine. Others can add the part from # onwards to the address of any playground.',
  ]
    .filter(Boolean)
    .join(' ');
  find<HTMLDialogElement>('sharing').showModal();
  field.select();
}
