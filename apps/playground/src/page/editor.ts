// The problem's text, with an error shown under its line.

import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, defaultHighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  WidgetType,
} from '@codemirror/view';
import { element } from '@cutfem/reports/browser';
import type { ErrorPlace } from './error-place.js';

class ErrorMessage extends WidgetType {
  constructor(private readonly message: string) {
    super();
  }

  toDOM(): HTMLElement {
    return element('div', { class: 'error-message note failed' }, this.message);
  }
}

const setError = StateEffect.define<DecorationSet>();

const errorField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { changes, effects }) =>
    effects.find((effect) => effect.is(setError))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

interface EditorListener {
  /** For the user's own edits, and not for `replace`. */
  onEdit(): void;
  onRun(): void;
}

export class Editor {
  private readonly view: EditorView;
  private isReplacing = false;

  constructor(parent: HTMLElement, listener: EditorListener) {
    const run = (): boolean => {
      listener.onRun();
      return true;
    };
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        history(),
        yaml(),
        bracketMatching(),
        syntaxHighlighting(defaultHighlightStyle),
        errorField,
        // Tab is left to move the focus.
        keymap.of([{ key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Problem file' }),
        // The page takes dropped files.
        EditorView.domEventHandlers({ drop: ({ dataTransfer }) => !!dataTransfer?.files.length }),
        EditorView.updateListener.of(({ docChanged }) => {
          if (docChanged && !this.isReplacing) listener.onEdit();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** By default all of the text. The user can undo it. */
  replace(insert: string, from = 0, to = this.view.state.doc.length): void {
    this.isReplacing = true;
    this.view.dispatch({ changes: { from, to, insert } });
    this.isReplacing = false;
  }

  showError(place: ErrorPlace | undefined): void {
    const { doc } = this.view.state;
    const marks = place
      ? [
          Decoration.widget({
            widget: new ErrorMessage(place.message),
            block: true,
            side: 1,
          }).range(doc.line(place.line).to),
        ]
      : [];
    if (place && place.from < place.to)
      marks.push(Decoration.mark({ class: 'error-mark' }).range(place.from, place.to));
    this.view.dispatch({ effects: setError.of(Decoration.set(marks, true)) });
  }
}
