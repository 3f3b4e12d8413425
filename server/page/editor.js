import {byId, element} from './dom.js';
import {highlight, sparql} from './highlight.js';

/** @typedef {{line: number, column: number}} Place Both count from 1, and the column in characters. */

/** The query's text, with colours, line numbers and a mark on the line of an error. */
export class Editor {
  constructor() {
    this.input = byId('query', HTMLTextAreaElement);
    this.painted = byId('painted', HTMLPreElement);
    this.gutter = byId('gutter', HTMLPreElement);
    this.input.addEventListener('input', () => this.mark(null));
    this.input.addEventListener('scroll', () => this.followScroll());
  }

  get text() {
    return this.input.value;
  }

  set text(text) {
    this.input.value = text;
    this.mark(null);
  }

  /** @param {Place | null} fault */
  mark(fault) {
    const numbers = this.text.split('\n').map((_, index) => `${index + 1}\n`);
    this.painted.replaceChildren(highlight(this.text, sparql));
    if (fault && fault.line <= numbers.length) {
      const faulty = element('span', 'faulty', [numbers[fault.line - 1]]);
      const before = numbers.slice(0, fault.line - 1).join('');
      this.gutter.replaceChildren(before, faulty, numbers.slice(fault.line).join(''));
      const band = element('div', 'fault-line');
      band.style.marginTop = `${(fault.line - 1) * this.lineHeight()}px`;
      this.painted.prepend(band);
    } else {
      this.gutter.replaceChildren(numbers.join(''));
    }
    this.followScroll();
  }

  /** @param {Place} place */
  goTo({line, column}) {
    const lines = this.text.split('\n');
    const before = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = before + Array.from(lines[line - 1] || '').slice(0, column - 1).join('').length;
    this.input.focus();
    this.input.setSelectionRange(offset, offset);
    this.input.scrollTop = line * this.lineHeight() - this.input.clientHeight / 2;
  }

  /**
   * Replaces a part as typing would, so that Ctrl+Z undoes it.
   * @param {number} start
   * @param {number} end
   * @param {string} text
   */
  replace(start, end, text) {
    this.input.setSelectionRange(start, end);
    if (document.execCommand('insertText', false, text)) return;
    this.input.setRangeText(text);
    this.mark(null);
  }

  /**
   * Where in the window the character at that offset begins, and the top of its line.
   * @param {number} offset
   */
  pointAt(offset) {
    const lines = this.text.slice(0, offset).split('\n');
    const ruler = element('span', 'ruler', [lines[lines.length - 1]]);
    this.painted.append(ruler);
    const {right} = ruler.getBoundingClientRect();
    ruler.remove();
    const top = this.painted.getBoundingClientRect().top + parseFloat(getComputedStyle(this.painted).paddingTop);
    return {left: right, top: top + (lines.length - 1) * this.lineHeight()};
  }

  lineHeight() {
    return parseFloat(getComputedStyle(this.input).lineHeight);
  }

  followScroll() {
    this.painted.style.translate = `${-this.input.scrollLeft}px ${-this.input.scrollTop}px`;
    this.gutter.scrollTop = this.input.scrollTop;
  }
}
