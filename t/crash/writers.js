// The clients of the crash test. Each owns a graph, and what that holds follows from the number of its last write, so a
// write that is lost or half done shows.
const ACCOUNTS = 6;
const OPENING_BALANCE = 1000;
const KEPT_BATCHES = 3;
const INTEGER = '^^<http://www.w3.org/2001/XMLSchema#integer>';

export const TOTAL = ACCOUNTS * OPENING_BALANCE;
export const TOTAL_QUERY = 'SELECT (SUM(?b) AS ?total) { GRAPH <urn:bank> { ?a <urn:balance> ?b } }';

const counter = (graph, n) => `${graph} <urn:count> "${n}"${INTEGER}`;
const update = (body) => ({ path: 'sparql', method: 'POST', type: 'application/sparql-update', body });
const block = (graph, triples) => `GRAPH ${graph} { ${triples.join(' .\n')} }`;

/** Adds some triples and deletes older ones with each update. Such updates share commits. */
function smallUpdates(name) {
  const graph = `<urn:${name}>`;
  const batch = (n) =>
    Array.from({ length: n < 1 ? 0 : 1 + ((n * 7) % 20) }, (_, i) => `<urn:${name}:${n}> <urn:p${i}> "${n} ${i}"`);
  return {
    graph,
    triples: (n) => [counter(graph, n), ...Array.from({ length: KEPT_BATCHES }, (_, back) => batch(n - back)).flat()],
    request: (n) =>
      update(`DELETE DATA { ${block(graph, [counter(graph, n - 1), ...batch(n - KEPT_BATCHES)])} } ;
        INSERT DATA { ${block(graph, [counter(graph, n), ...batch(n)])} }`),
  };
}

/** Replaces its graph through the bulk loader. */
function uploads() {
  const graph = '<urn:uploads>';
  const triples = (n) => [
    counter(graph, n),
    ...Array.from({ length: 1200 }, (_, i) => `<urn:item:${i}> <urn:text> "${i % 8 ? i : n} ${i} ${'x'.repeat(40)}"`),
  ];
  const body = (n) => `${triples(n).join(' .\n')} .\n`;
  return {
    graph,
    triples,
    request: (n) => ({ path: 'store?graph=urn:uploads', method: 'PUT', type: 'application/n-triples', body: body(n) }),
  };
}

/** Moves money in two operations of one update, each of which reads the balance that it changes. */
function transfers() {
  const graph = '<urn:bank>';
  const transfer = (n) => ({ from: n % ACCOUNTS, to: (n * 5 + 1) % ACCOUNTS, amount: 1 + (n % 13) });
  const triples = (last) => {
    const balances = new Array(ACCOUNTS).fill(OPENING_BALANCE);
    for (let n = 2; n <= last; n++) {
      const { from, to, amount } = transfer(n);
      balances[from] -= amount;
      balances[to] += amount;
    }
    return [counter(graph, last), ...balances.map((sum, i) => `<urn:account:${i}> <urn:balance> "${sum}"${INTEGER}`)];
  };
  const add = (subject, predicate, amount) =>
    `WITH ${graph} DELETE { ${subject} ${predicate} ?old } INSERT { ${subject} ${predicate} ?new }
      WHERE { ${subject} ${predicate} ?old BIND (?old + (${amount}) AS ?new) }`;
  const request = (n) => {
    if (n === 1) return update(`INSERT DATA { ${block(graph, triples(1))} }`);
    const { from, to, amount } = transfer(n);
    const steps = [
      add(`<urn:account:${from}>`, '<urn:balance>', -amount),
      add(graph, '<urn:count>', 1),
      add(`<urn:account:${to}>`, '<urn:balance>', amount),
    ];
    return update(steps.join(' ;\n'));
  };
  return { graph, triples, request };
}

/** `request(n)` is write number n, from 1, and `triples(n)` is the graph after it. */
export function createWriters() {
  const writers = [smallUpdates('a'), smallUpdates('b'), smallUpdates('c'), uploads(), transfers()];
  return writers.map((writer) => ({ ...writer, acknowledged: 0 }));
}
