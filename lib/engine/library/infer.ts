// `infer()`: checks its options, reads the rules in the calling thread, and sends the result where it is wanted.
import { randomUUID } from 'node:crypto';
import { open, rename, rm } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import type * as RDF from '@rdfjs/types';
import { formatByFileName, requireFormat } from '../../formats/registry.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { toRdfJsQuad, toRdfJsTerm } from '../../rdf/rdfjs.js';
import { IRI, kindOf, type Quad, type Term } from '../../rdf/terms.js';
import type { ClosureRequest, Report } from '../../reason/closure.js';
import type { RuleSource } from '../../reason/rule-sets.js';
import { type SchemaName, schemasNamed } from '../../reason/schemas.js';
import type { GraphTarget } from '../../sparql/algebra.js';
import type { InferredPart } from '../tasks/infer.js';
import { INFER_INTO_GRAPH } from '../tasks/names.js';
import { checkAmount, checkOptions, graphOf, invalid } from './arguments.js';
import type { Backend, Limits, PartSource, Prepare } from './backend.js';

export interface InferOptions extends Limits {
  /** The graph to fill or refresh. The default graph, or `'default'`, only gains what is inferred. */
  graph?: string | RDF.Term;
  /** A file to replace, or a stream to write to, which is left open. */
  to?: string | URL | Writable;
  /** For `to`: by default that of the file's extension, or N-Triples. */
  format?: string;
  /** Leaves the input out of the result. */
  additionsOnly?: boolean;
  /** The vocabularies about whose terms nothing inferred is kept. */
  purgeSchemas?: 'all' | readonly ('rdf' | 'rdfs' | 'owl' | 'xsd' | 'daml' | 'jena')[];
  /** The most triples that the rules may infer. */
  limit?: number;
}

export interface InferResult {
  /** How many triples of the result are not in the input. */
  inferred: number;
  /** At most 100 from each rule. */
  inconsistencies: { rule: string; message: string; terms: RDF.Term[] }[];
  /** The result, unless it went to a graph, a file or a stream. Then this is empty. */
  quads: RDF.Quad[];
}

type Prefixes = Record<string, string>;
type Destination = (batches: AsyncIterable<Quad[]>, prefixes: Prefixes) => Promise<void>;

const OPTIONS = ['graph', 'to', 'format', 'additionsOnly', 'purgeSchemas', 'limit', 'signal', 'timeout'];

function targetOf(graph: string | RDF.Term): GraphTarget {
  const name = graphOf(graph);
  if (name !== undefined && kindOf(name) !== IRI) invalid('graph must be an IRI or the default graph.');
  return name ?? 'default';
}

function schemasOf(names: InferOptions['purgeSchemas'] = []): SchemaName[] {
  if (typeof names === 'string') return schemasNamed(names.split(','));
  return Array.isArray(names)
    ? schemasNamed(names)
    : invalid("purgeSchemas must be 'all' or a list, such as ['rdf', 'rdfs'].");
}

/** The file is replaced only by a whole result. */
async function replaceFile(path: string, text: AsyncIterable<string>): Promise<void> {
  const draft = `${path}.${randomUUID()}.part`;
  try {
    // Opened first, so that it cannot appear after a quick failure has been cleaned up.
    await pipeline(text, (await open(draft, 'w')).createWriteStream());
    await rename(draft, path);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    if (cause instanceof TrefoilError) throw cause;
    throw new TrefoilError('IO', `Cannot write ${path}: ${messageOf(cause).replace(/, \w+ '.*/s, '')}.`, { cause });
  }
}

function destinationOf(output: NonNullable<InferOptions['to']>, format: string | undefined): Destination {
  const path = output instanceof URL ? fileURLToPath(output) : typeof output === 'string' ? output : undefined;
  if (path === '' || (path === undefined && typeof (output as Writable | null)?.write !== 'function')) {
    invalid('"to" must be the path of a file, or a writable stream.');
  }
  const chosen = requireFormat(format ?? formatByFileName(path ?? '')?.name ?? 'ntriples', 'write');
  return (batches, prefixes) => {
    const text = chosen.serialize(batches, { prefixes, bySubject: true });
    return path === undefined ? pipeline(text, output as Writable, { end: false }) : replaceFile(path, text);
  };
}

/** The worker makes no more of the result than the destination has taken. */
async function deliver(parts: PartSource, prefixes: Prefixes, destination: Destination): Promise<Report> {
  let report: Report | undefined;
  async function* batches(): AsyncGenerator<Quad[]> {
    while (!report) {
      const part = (await parts.next()) as InferredPart;
      const terms = part.terms as Term[];
      Object.assign(prefixes, part.prefixes);
      report = part.report;
      yield Array.from({ length: part.length }, (_, i) => ({
        subject: terms[3 * i],
        predicate: terms[3 * i + 1],
        object: terms[3 * i + 2],
      }));
    }
  }
  try {
    await destination(batches(), prefixes);
    return report as Report;
  } finally {
    parts.close();
  }
}

async function requestOf(source: RuleSource, options: InferOptions): Promise<[ClosureRequest, Prefixes]> {
  if (typeof source !== 'string' && !(source instanceof URL) && typeof source?.text !== 'string') {
    invalid("infer() takes the name of a rule set, a path or { text }, and then options: infer('rdfs', { graph }).");
  }
  if (typeof source === 'string' && /->|<-/.test(source))
    invalid('To give the rules themselves, write infer({ text }).');
  checkAmount('limit', options.limit, 1);
  const purgeSchemas = schemasOf(options.purgeSchemas);
  const { rules, prefixes } = await (await import('../../reason/rule-sets.js')).loadRules(source);
  return [{ rules, additionsOnly: Boolean(options.additionsOnly), purgeSchemas, limit: options.limit }, prefixes];
}

function resultOf({ inferred, inconsistencies }: Report, quads: RDF.Quad[] = []): InferResult {
  return {
    inferred,
    inconsistencies: inconsistencies.map((found) => ({ ...found, terms: found.terms.map(toRdfJsTerm) })),
    quads,
  };
}

export async function infer(backend: Backend, source: RuleSource, options: InferOptions): Promise<InferResult> {
  checkOptions(options, OPTIONS);
  const { graph, to: output, format, signal, timeout } = options;
  if (graph !== undefined && output !== undefined) invalid('Give either "graph" or "to".');
  if (format !== undefined && output === undefined)
    invalid('format is that of a file or a stream. Name one with "to".');
  if (graph !== undefined) {
    const target = targetOf(graph);
    const prepare: Prepare<ClosureRequest & { graph: GraphTarget }> = () =>
      requestOf(source, options).then(([request]) => ({ args: { ...request, graph: target } }));
    return resultOf(await backend.write(INFER_INTO_GRAPH, prepare, { signal, timeout }));
  }
  const quads: RDF.Quad[] = [];
  const collect: Destination = async (batches) => {
    for await (const batch of batches) for (const quad of batch) quads.push(toRdfJsQuad(quad));
  };
  const destination = output === undefined ? collect : destinationOf(output, format);
  const view = backend.hold();
  try {
    const [inference, prefixes] = await requestOf(source, options);
    const parts = view.query({ text: '', method: 'construct', inference }, { signal, timeout });
    return resultOf(await deliver(parts, prefixes, destination), quads);
  } finally {
    view.release();
  }
}
