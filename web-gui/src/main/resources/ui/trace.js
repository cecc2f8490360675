// The trace form and its hops. A trace is repeated for as long as it shows.

import { get } from './api.js';
import { byId, el, notice, setOptions, show } from './dom.js';
import { Network } from './network.js';
import { poller } from './poller.js';
import { badge, metric, sourceOf, switchName, switchOptions, toneOf } from './words.js';

/** @import { Hop, Route } from './api.js' */

export class Trace {
  #list = byId('hops', HTMLElement);
  #ingress = byId('ingress', HTMLSelectElement);
  #destination = byId('destination', HTMLInputElement);
  #source = byId('source', HTMLInputElement);
  #network = new Network();
  #onPath;
  #refresh;

  /** It is kept in the page's address, so that it can be passed on. */
  #question = { device: '', destination: '', source: '' };

  /** @type {Hop[]} */
  #hops = [];

  /** @param {(hops: Hop[]) => void} onPath */
  constructor(onPath) {
    this.#onPath = onPath;
    this.#refresh = poller(
      async (signal) =>
        (this.#question.destination ? (await get('trace', this.#question, signal)).hops : []),
      (hops) => this.#show(hops),
      (message) => this.#show([], notice('Cannot trace', message, 'bad')));
    const form = byId('trace-form', HTMLFormElement);
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#ask({
        device: this.#ingress.value,
        destination: this.#destination.value.trim(),
        source: this.#source.value.trim(),
      });
    };
    form.onreset = () => this.#ask({});
    this.#ingress.onchange = () => this.#question.destination && form.requestSubmit();
    addEventListener('hashchange', () => this.#readAddress());
    this.#readAddress();
  }

  /** @param {Network} network */
  setNetwork(network) {
    this.#network = network;
    const choice = this.#ingress.value || this.#question.device;
    setOptions(this.#ingress, switchOptions(network.overview), choice);
    if (this.#hops.length > 0) {
      this.#show(this.#hops);
    }
  }

  /** @param {Record<string, string>} question */
  #ask(question) {
    const given = Object.entries(question).filter(([, value]) => value);
    location.hash = `${new URLSearchParams(given)}`;
    this.#readAddress();
  }

  #readAddress() {
    const given = new URLSearchParams(location.hash.slice(1));
    const [device, destination, source] =
      ['device', 'destination', 'source'].map((name) => given.get(name) ?? '');
    this.#question = { device, destination, source };
    this.#ingress.value = device || this.#ingress.value;
    this.#destination.value = destination;
    this.#source.value = source;
    this.#refresh();
  }

  /** @param {Hop[]} hops */
  #show(hops, instead = notice('No packet traced',
    'Enter a destination to light its path and its backups on the map.')) {
    this.#hops = hops;
    this.#onPath(hops);
    show(this.#list, hops.length > 0
      ? el('ol', {}, ...hops.map((hop) => this.#describe(hop)))
      : el('div', { class: 'empty' }, instead));
  }

  /** @param {Hop} hop */
  #describe({ device, outcome, reason, route, alternates }) {
    const source = route && sourceOf(route);
    return el('li', { class: toneOf(outcome) },
      el('h3', {},
        el('span', {}, switchName(this.#network.overview, device),
          route?.port ? el('small', {}, ` → ${this.#exit(route)}`) : null),
        badge(outcome)),
      route && el('p', {}, el('code', {}, route.prefix, source ? ` from ${source}` : null)),
      el('p', { class: 'muted' }, reason),
      outcome === 'handed-over'
        && el('p', { class: 'muted' }, 'The next router is not one of ours, so the trace ends.'),
      ...alternates.map((other) => el('p', { class: `muted ${other.state}` },
        `${other.state === 'backup' ? 'Backup' : 'Also'}: ${this.#exit(other)}, `
        + `metric ${metric(other['calculated-metric'])}`)));
  }

  /** @param {Route} route */
  #exit(route) {
    const name = this.#network.nextHopName(route);
    return name ? `${name} on port ${route.port}` : `port ${route.port}`;
  }
}
