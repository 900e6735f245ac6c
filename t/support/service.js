// Stands in for the HTTP client of SERVICE: the request's text is parsed and answered from a snapshot.
import { runQuery } from '#lib/engine/query.js';
import { HELPER_PREFIX, serviceQuery } from '#lib/engine/service/query-text.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { readAnswer } from './answers.js';

/** An endpoint whose IRI ends in `down` fails. The text of each request is added to `requests`. */
export function serviceOn(snapshot, requests = []) {
  const service = async (request) => {
    const text = serviceQuery(request);
    requests.push(text);
    if (request.endpoint.endsWith('down')) throw new Error('The endpoint is down.');
    const rows = await readAnswer(await runQuery(snapshot, parseQuery(text), { service }));
    return rows.map((row) => {
      const own = Object.entries(row).filter(([name]) => !name.startsWith(HELPER_PREFIX));
      return new Map(own.map(([name, term]) => [`?${name}`, term]));
    });
  };
  return service;
}
