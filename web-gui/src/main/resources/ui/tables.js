// The tabs, their filters and the table. It holds one page, however many routes there are.

import { byId, el, notice, setOptions, setText, show } from './dom.js';
import { Network } from './network.js';
import { poller } from './poller.js';
import { VIEWS } from './views.js';
import { spaced, switchOptions } from './words.js';

/** @import { Sheet } from './views.js' */

const TYPING_PAUSE_MS = 200;
const ROUTE_STATES = ['selected', 'multipath', 'backup', 'worse-metric', 'standby', 'unfeasible',
  'filtered', 'neighbour-down', 'next-hop-unresolved', 'overridden', 'refused', 'held',
  'adopted'];

/** @type {Sheet} */
const BLANK = { rows: () => [], total: '', next: '' };

export class Tables {
  #search = byId('search', HTMLInputElement);
  #device = byId('device', HTMLSelectElement);
  #state = byId('state', HTMLSelectElement);
  #panel = byId('panel', HTMLElement);
  #previous = byId('previous', HTMLButtonElement);
  #next = byId('next', HTMLButtonElement);
  #tabs = Object.entries(VIEWS).map(([name, { title }]) =>
    el('button', { id: `tab-${name}`, role: 'tab', 'aria-controls': 'panel' }, title));

  #network = new Network();
  #view = VIEWS.routes;
  #sheet = BLANK;

  /** Where each page so far began. */
  #cursors = [''];

  #refresh = poller(
    (signal) => this.#view.read(this.#filter(), this.#network, signal),
    (sheet) => this.#show(sheet, this.#whyEmpty()),
    (message) => this.#show(BLANK, notice('Cannot read this table', message, 'bad')));

  constructor() {
    setOptions(this.#state, [['', 'Any state'], ...ROUTE_STATES.map((s) => [s, spaced(s)])]);
    setOptions(this.#device, [['', 'All switches']]);
    this.#wireTabs();
    let typing = 0;
    this.#search.oninput = () => {
      clearTimeout(typing);
      typing = setTimeout(() => this.#turnTo(['']), TYPING_PAUSE_MS);
    };
    this.#device.onchange = this.#state.onchange = () => this.#turnTo(['']);
    this.#previous.onclick = () =>
      this.#cursors.length > 1 && this.#turnTo(this.#cursors.slice(0, -1));
    this.#next.onclick = () =>
      this.#sheet.next && this.#turnTo([...this.#cursors, this.#sheet.next]);
    document.addEventListener('keydown', (event) => {
      if (event.key === '/' && !(event.target instanceof HTMLInputElement)) {
        event.preventDefault();
        this.#search.focus();
      }
    });
    this.#open(0);
  }

  /** @param {Network} network */
  setNetwork(network) {
    this.#network = network;
    setOptions(this.#device, [['', 'All switches'], ...switchOptions(network.overview)]);
    if (this.#sheet.rows(network).length > 0) {
      this.#showRows();
    }
  }

  #wireTabs() {
    const count = this.#tabs.length;
    byId('tabs', HTMLElement).append(...this.#tabs);
    this.#tabs.forEach((tab, index) => {
      tab.onclick = () => this.#open(index);
      tab.onkeydown = (event) => {
        const to = { ArrowRight: index + 1, ArrowLeft: index + count - 1, Home: 0, End: count - 1 }[
          event.key];
        if (to !== undefined) {
          event.preventDefault();
          this.#open(to % count);
          this.#tabs[to % count].focus();
        }
      };
    });
  }

  /** @param {number} index */
  #open(index) {
    const view = Object.values(VIEWS)[index];
    this.#view = view;
    this.#tabs.forEach((tab, each) => {
      tab.setAttribute('aria-selected', `${each === index}`);
      tab.tabIndex = each === index ? 0 : -1;
    });
    this.#panel.setAttribute('aria-labelledby', this.#tabs[index].id);
    this.#state.hidden = view !== VIEWS.routes;
    this.#search.placeholder = view.hint;
    this.#search.value = '';
    show(byId('head', HTMLElement), el('tr', {}, ...Object.entries(view.columns).map(
      ([title, kind]) => el('th', { scope: 'col', class: kind }, title))));
    this.#show(BLANK, el('p', {}, 'Loading…'));
    this.#turnTo(['']);
  }

  /** @param {string[]} cursors */
  #turnTo(cursors) {
    this.#cursors = cursors;
    // Or a second click, before the answer, would enter the same page twice.
    this.#sheet = { ...this.#sheet, next: '' };
    this.#panel.scrollTop = 0;
    this.#refresh();
  }

  #filter() {
    return {
      text: this.#search.value.trim(),
      device: this.#device.value,
      state: this.#state.hidden ? '' : this.#state.value,
      after: this.#cursors.at(-1) ?? '',
    };
  }

  #whyEmpty() {
    const { after, ...conditions } = this.#filter();
    if (after) {
      return notice('No more entries', 'The table ends on an earlier page.');
    }
    return Object.values(conditions).some(Boolean)
      ? notice('Nothing matches', 'Try another search, or fewer filters.')
      : notice(...this.#view.empty);
  }

  /**
   * @param {Sheet} sheet
   * @param {HTMLElement} ifEmpty
   */
  #show(sheet, ifEmpty) {
    this.#sheet = sheet;
    show(byId('table-empty', HTMLElement), ...(this.#showRows() > 0 ? [] : [ifEmpty]));
    const page = this.#cursors.length;
    const paged = page > 1 || sheet.next !== '';
    setText(byId('count', HTMLElement), paged ? `Page ${page} · ${sheet.total}` : sheet.total);
    this.#previous.hidden = this.#next.hidden = !paged;
    // Unlike disabled, this lets a button keep the keyboard's focus.
    this.#previous.setAttribute('aria-disabled', `${page === 1}`);
    this.#next.setAttribute('aria-disabled', `${sheet.next === ''}`);
  }

  #showRows() {
    const kinds = Object.values(this.#view.columns);
    const rows = this.#sheet.rows(this.#network).map((cells) => el('tr', {},
      ...cells.map((cell, index) => el('td', { class: kinds[index] },
        typeof cell === 'string' ? cell : cell.cloneNode(true)))));
    show(byId('rows', HTMLElement), ...rows);
    return rows.length;
  }
}
