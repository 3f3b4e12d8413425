import {byId, element} from './dom.js';
import {offersFor, readTyped} from './offers.js';
import {vocabulary} from './vocabulary.js';

const mostOffers = 50;
/** In a longer text, reading it all after each key would slow typing down. */
const longestCompleted = 100000;

/**
 * A list of offers under the editor's cursor. It opens as a word is typed, or on Ctrl+Space. Tab takes an offer, and so
 * does Enter once the arrow keys have chosen one.
 */
export class Completion {
  /**
   * @param {import('./editor.js').Editor} editor
   * @param {() => Record<string, string>} dataPrefixes
   */
  constructor(editor, dataPrefixes) {
    this.editor = editor;
    this.input = editor.input;
    this.dataPrefixes = dataPrefixes;
    this.list = byId('offers', HTMLUListElement);
    /** @type {import('./offers.js').Offer[]} */
    this.offers = [];
    this.word = '';
    this.chosen = 0;
    this.hasMoved = false;
    this.closings = 0;
    this.input.addEventListener('input', event => {
      const isTyping = event instanceof InputEvent && event.inputType === 'insertText';
      if (isTyping || !this.list.hidden) this.open(false);
    });
    this.input.addEventListener('keydown', event => this.press(event));
    for (const name of ['blur', 'mousedown', 'wheel']) this.input.addEventListener(name, () => this.close());
  }

  /** @param {boolean} isAsked */
  async open(isAsked) {
    this.close();
    const {value: text, selectionStart: cursor} = this.input;
    const typed = text.length <= longestCompleted && readTyped(text, cursor);
    if (!typed || !(isAsked || /^[?$:]|^../.test(typed.word))) return;
    const closings = this.closings;
    const data = /^[?$]/.test(typed.word) ? {properties: [], classes: []} : await vocabulary();
    if (closings !== this.closings) return;
    this.word = typed.word;
    this.offers = offersFor(typed, data, this.dataPrefixes())
        .filter(offer => offer.text !== typed.word || offer.missingLine).slice(0, mostOffers);
    if (this.offers.length) this.show(text.slice(0, cursor - typed.word.length));
  }

  /** @param {string} before The text up to the word, under whose start the list goes. */
  show(before) {
    this.list.replaceChildren(...this.offers.map(({text, kind}, index) => {
      const item = element('li', '', [element('span', 'offer', [text]), element('span', 'quiet', [kind])]);
      item.id = `offer-${index}`;
      item.setAttribute('role', 'option');
      item.addEventListener('mousedown', event => {
        event.preventDefault();
        this.accept(index);
      });
      return item;
    }));
    this.list.hidden = false;
    const {left, top} = this.editor.pointAt(before.length);
    const below = top + this.editor.lineHeight();
    const fitsBelow = below + this.list.offsetHeight <= innerHeight;
    this.list.style.left = `${Math.max(0, Math.min(left, innerWidth - this.list.offsetWidth))}px`;
    this.list.style.top = `${fitsBelow ? below : Math.max(0, top - this.list.offsetHeight)}px`;
    this.hasMoved = false;
    this.choose(0);
  }

  close() {
    ++this.closings;
    this.list.hidden = true;
    this.list.replaceChildren();
    this.input.removeAttribute('aria-activedescendant');
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = (index + this.offers.length) % this.offers.length;
    const items = Array.from(this.list.children);
    items.forEach((item, at) => item.setAttribute('aria-selected', String(at === this.chosen)));
    items[this.chosen].scrollIntoView({block: 'nearest'});
    this.input.setAttribute('aria-activedescendant', `offer-${this.chosen}`);
  }

  /** @param {number} index */
  accept(index) {
    const {text, kind, missingLine = ''} = this.offers[index];
    const start = this.input.selectionStart - this.word.length;
    this.editor.replace(start, start + this.word.length, text);
    if (missingLine) this.editor.replace(0, 0, missingLine);
    const end = missingLine.length + start + text.length;
    this.input.setSelectionRange(end, end);
    if (kind === 'prefix') this.open(false); else this.close();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing);
    const isForList = isPlain && !this.list.hidden;
    if (event.ctrlKey && event.key === ' ') {
      this.open(true);
    } else if (isForList && (event.key === 'ArrowDown' || event.key === 'ArrowUp')) {
      this.hasMoved = true;
      this.choose(this.chosen + (event.key === 'ArrowDown' ? 1 : -1));
    } else if (isForList && (event.key === 'Tab' || (event.key === 'Enter' && this.hasMoved))) {
      this.accept(this.chosen);
    } else {
      if (event.ctrlKey || event.metaKey || /^(Escape|Enter|Arrow|Home|End|Page)/.test(event.key)) this.close();
      return;
    }
    event.preventDefault();
  }
}
