// Answers SERVICE by asking another endpoint, as far as the outbound policy allows.
import type { ServiceClient } from '../../exec/service-client.js';
import { fetchOutbound, type OutboundPolicy, REFUSE_ALL } from '../../formats/input/outbound.js';
import { readJsonSolutions } from '../../formats/results/read-json.js';
import { decodeWhole } from '../../formats/text.js';
import { TrefoilError } from '../../rdf/errors.js';
import { textOf } from '../../rdf/terms.js';
import type { Variable } from '../../sparql/algebra.js';
import { HELPER_PREFIX, serviceQuery } from './query-text.js';

/** A reply is held whole, so it always has a limit. */
const DEFAULT_REPLY_BYTES = 64 << 20;

const HEADERS = {
  accept: 'application/sparql-results+json, application/json;q=0.9',
  'content-type': 'application/x-www-form-urlencoded',
};

export function serviceClient(policy: OutboundPolicy = REFUSE_ALL, signal?: AbortSignal): ServiceClient {
  return async (request) => {
    const address = textOf(request.endpoint);
    const body = `query=${encodeURIComponent(serviceQuery(request))}`;
    try {
      const limited = { ...policy, maxBytes: policy.maxBytes ?? DEFAULT_REPLY_BYTES };
      const reply = await fetchOutbound(address, limited, { headers: HEADERS, body, signal });
      return readJsonSolutions(await decodeWhole(reply.body, reply.url)).map((solution) => {
        const own = solution.filter(([name]) => !name.startsWith(HELPER_PREFIX));
        return new Map(own.map(([name, value]) => [`?${name}` as Variable, value]));
      });
    } catch (cause) {
      if (!(cause instanceof TrefoilError) || cause.code === 'OUTBOUND_REFUSED' || signal?.aborted) throw cause;
      throw new TrefoilError('SERVICE_FAILED', `SERVICE failed: ${cause.message}`, { cause });
    }
  };
}
