// The thread that asks the queries of a rehearsal. In the server's own thread, a client would slow the code they share.
import { Agent, get } from 'node:http';
import { workerData } from 'node:worker_threads';

export interface Script {
  readonly port: number;
  readonly quads: number;
  readonly token: string | undefined;
}

const REQUESTS = 2000;
/** Each request of so many has a large answer, and another closes its connection. */
const ROUND = 200;
const PROLOGUE = ['a', 'b', 'c', 'd'].map((name) => `PREFIX ${name}: <http://example.org/${name}#>\n`).join('');

const { port, quads, token } = workerData as Script;
const agent = new Agent({ keepAlive: true });

/** Each text is asked twice. The rows come from all over the store. */
function queryOf(turn: number): string {
  const n = turn >> 1;
  const rows = `{ ?s ?p ?o } OFFSET ${(n * 104_729) % quads} LIMIT ${turn % ROUND === 0 ? 500 + turn : 1 + (n % 24)}`;
  const forms = [
    `SELECT * ${rows}`,
    `SELECT * { { SELECT ?s ${rows} } ?s ?q ?value } LIMIT 30`,
    `SELECT ?o { a:unknown${n} ?p ?o }`,
    `CONSTRUCT WHERE ${rows}`,
    `SELECT DISTINCT ?p ?o { { SELECT * ${rows} } FILTER (!isBlank(?o)) } ORDER BY ?o`,
  ];
  return PROLOGUE.repeat(n % 4 || 1) + forms[n % forms.length];
}

for (let turn = 0; turn < REQUESTS; turn++) {
  const path = `/sparql?${new URLSearchParams({ query: queryOf(turn) }).toString()}`;
  const headers = {
    connection: turn % ROUND === 1 ? 'close' : 'keep-alive',
    accept: 'application/sparql-results+json, application/n-triples',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  await new Promise((resolve, reject) => {
    get({ host: '127.0.0.1', port, path, headers, agent }, (reply) => reply.resume().on('end', resolve)).on(
      'error',
      reject,
    );
  });
}
agent.destroy();
