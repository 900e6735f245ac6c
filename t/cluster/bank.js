// Clients that move money through several nodes. Each transfer also leaves a receipt with a new UUID, so one that is
// lost or applied twice shows.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from './support.js';

const ACCOUNTS = 5;
const OPENING_BALANCE = 1000;
const CLIENTS_PER_NODE = 2;
const TOTAL = 'SELECT (SUM(?b) AS ?total) { ?account <urn:balance> ?b }';

const add = (account, amount) => `DELETE { <urn:account:${account}> <urn:balance> ?old }
  INSERT { <urn:account:${account}> <urn:balance> ?new }
  WHERE { <urn:account:${account}> <urn:balance> ?old BIND (?old + (${amount}) AS ?new) }`;

export class Bank {
  /** Each has an `outcome` once it has ended: done, refused or unknown. */
  transfers = [];
  #nodes;
  #clients = [];
  #running = false;

  /** The list may change while the clients run. */
  constructor(nodes) {
    this.#nodes = nodes;
  }

  async open() {
    const balances = Array.from(
      { length: ACCOUNTS },
      (_, i) => `<urn:account:${i}> <urn:balance> ${OPENING_BALANCE} .`,
    );
    await this.#nodes[0].update(`DROP ALL; INSERT DATA { ${balances.join(' ')} }`);
  }

  start() {
    this.#running = true;
    this.#clients = Array.from({ length: CLIENTS_PER_NODE * this.#nodes.length }, async (_, client) => {
      while (this.#running) await this.transfer(client % this.#nodes.length);
    });
    // A failure is reported by `stop`.
    for (const client of this.#clients) client.catch(() => {});
  }

  /** Waits until each of these nodes has acknowledged so many transfers that began from now on. */
  async progress(count, places = [0, 1]) {
    const from = this.transfers.length;
    const done = (at) => this.transfers.slice(from).filter(({ place, outcome }) => place === at && outcome === 'done');
    const enough = () =>
      assert.ok(
        places.every((at) => done(at).length >= count),
        'The transfers do not go on.',
      );
    await Promise.race([eventually(enough, 60), Promise.all(this.#clients)]);
  }

  async stop() {
    this.#running = false;
    await Promise.all(this.#clients);
  }

  /** Gives the node's reply. An acknowledged transfer must show on the other node at once. */
  async transfer(place) {
    const n = this.transfers.length;
    const transfer = { place, from: n % ACCOUNTS, to: (3 * n + 1) % ACCOUNTS, amount: 1 + (n % 17) };
    this.transfers.push(transfer);
    const receipt = `INSERT { <urn:transfer:${n}> <urn:receipt> ?id } WHERE { BIND (STRUUID() AS ?id) }`;
    const update = [add(transfer.from, -transfer.amount), receipt, add(transfer.to, transfer.amount)].join(' ;\n');
    const reply = await this.#nodes[place].post({ update }).catch(() => sleep(100));
    const outcomes = { undefined: 'done', UNAVAILABLE: 'refused', OUTCOME_UNKNOWN: 'unknown' };
    transfer.outcome = reply ? outcomes[reply.body.code] : 'unknown';
    assert.ok(transfer.outcome, JSON.stringify(reply?.body));
    if (transfer.outcome !== 'done') return reply;

    const query = `SELECT * { { ${TOTAL} } <urn:transfer:${n}> <urn:receipt> ?id }`;
    const other = this.#nodes[(place + 1) % this.#nodes.length];
    const read = await other.post({ query, 'min-version': reply.version }).catch(() => undefined);
    if (!read || read.body.code === 'UNAVAILABLE') return reply;
    assert.equal(read.status, 200, JSON.stringify(read.body));
    assert.deepEqual(
      read.body.results.bindings.map(({ total }) => Number(total.value)),
      [ACCOUNTS * OPENING_BALANCE],
    );
    return reply;
  }

  async audit() {
    const version = await this.#nodes[0].update('INSERT DATA { [] <urn:audited> true }');
    for (const node of this.#nodes) {
      const rows = await node.select('SELECT ?t (COUNT(*) AS ?n) { ?t <urn:receipt> ?id } GROUP BY ?t', version);
      const receipts = new Map(rows.map(({ t, n }) => [t, Number(n)]));
      const balances = new Array(ACCOUNTS).fill(OPENING_BALANCE);
      for (const [n, { from, to, amount, outcome }] of this.transfers.entries()) {
        const times = receipts.get(`urn:transfer:${n}`) ?? 0;
        const allowed = { done: [1], refused: [0], unknown: [0, 1] }[outcome];
        assert.ok(allowed.includes(times), `Transfer ${n} was ${outcome}, and took place ${times} times.`);
        balances[from] -= times * amount;
        balances[to] += times * amount;
      }
      const stored = await node.select('SELECT ?b { ?account <urn:balance> ?b } ORDER BY ?account', version);
      assert.deepEqual(
        stored.map(({ b }) => Number(b)),
        balances,
      );
    }
  }
}
