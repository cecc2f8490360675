import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Network } from '../../main/resources/ui/network.js';

const PEERS = { a: 'b', b: 'a' };

/** Two switches on one link, of which these hear the other. */
function overview(hearing) {
  const devices = Object.keys(PEERS);
  return {
    switches: devices.map((device) => (
      { device, state: 'running', neighbours: 0, routes: 0, hosts: 0 })),
    ports: devices.map((device) => ({ device, port: '1', state: 'up', subnets: [] })),
    neighbours: hearing.map((device) => (
      { device, port: '1', address: `fe80::${PEERS[device]}`, peer: PEERS[device], up: true })),
    findings: [],
    names: {},
    missing: [],
  };
}

for (const [last, first] of [['a', 'b'], ['b', 'a']]) {
  test(`a cut link stays one link when ${first} notices first, until it is back`, () => {
    let network = new Network(overview(['a', 'b']));
    const [id] = network.links.keys();

    for (const hearing of [[last], [], [first], ['a', 'b']]) {
      network = new Network(overview(hearing), network);

      const links = [...network.links.values()].map((link) => [link.id, link.state]);
      assert.deepEqual(links, [[id, hearing.length === 2 ? 'up' : 'down']]);
      assert.deepEqual([...network.nodes.keys()], ['a', 'b']);
    }
  });
}
