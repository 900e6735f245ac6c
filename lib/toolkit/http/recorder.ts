// Describes HTTP messages in RDF, with the Tabulator's vocabulary: a node for a message and a property for a header.
import type * as RDF from '@rdfjs/types';
import { checkOptions } from '../../engine/library/arguments.js';
import { escapeIri } from '../../rdf/iri.js';
import { RDF as RDF_NAMESPACE } from '../../rdf/vocabulary.js';
import { blank, iri, statement } from '../terms.js';
import { checkDataset, wrongKind } from '../values.js';
import { cleanedValue, namesCredential, withoutCredentials } from './credentials.js';
import { exchangeOf, type Fields, type HttpMessage } from './messages.js';

const TYPE = iri(`${RDF_NAMESPACE}type`);

type Resource = string | URL | RDF.NamedNode | RDF.BlankNode;

export interface HttpRecorderOptions {
  /** The graph of all statements. */
  graph?: Resource;
  /** The only headers to record. One that is named here is recorded even if it holds a credential. */
  allow?: readonly string[];
  /** Headers never to record. */
  deny?: readonly string[];
  /** Records credentials and cookies too. */
  credentials?: boolean;
  /** Other namespaces for the messages and for the headers. */
  namespaces?: { http?: string; httph?: string };
}

export interface RecordOptions {
  /** What a response of fetch answers, which it does not know itself. */
  request?: HttpMessage;
  /** By default a new blank node. */
  requestSubject?: Resource;
  /** By default a new blank node. */
  responseSubject?: Resource;
  /** A dataset that gets the statements too. */
  into?: RDF.DatasetCore;
}

const HTTP = 'http://www.w3.org/2007/ont/http#';
const HTTP_HEADERS = 'http://www.w3.org/2007/ont/httph#';

/** Both spellings of a header, `Last-Modified` and `last_modified`, become one. */
function keyOf(header: string): string {
  return header.toLowerCase().replaceAll('-', '_');
}

function keysOf(headers: readonly string[] | undefined): Set<string> | undefined {
  if (headers !== undefined && !Array.isArray(headers)) wrongKind('an array of header names', headers);
  return headers && new Set((headers as readonly string[]).map(keyOf));
}

export class HttpRecorder {
  readonly #graph?: RDF.Term;
  readonly #allowed?: Set<string>;
  readonly #denied?: Set<string>;
  readonly #credentials: boolean;
  readonly #http: string;
  readonly #headers: string;

  constructor(options: HttpRecorderOptions = {}) {
    checkOptions(options, ['graph', 'allow', 'deny', 'credentials', 'namespaces']);
    const { graph, allow, deny, credentials, namespaces } = options;
    this.#graph = graph === undefined ? undefined : iri(graph);
    this.#allowed = keysOf(allow);
    this.#denied = keysOf(deny);
    this.#credentials = credentials === true;
    this.#http = namespaces?.http ?? HTTP;
    this.#headers = namespaces?.httph ?? HTTP_HEADERS;
  }

  /** Whether a header is recorded. */
  keeps(header: string): boolean {
    const key = keyOf(header);
    if (this.#denied?.has(key)) return false;
    return this.#allowed ? this.#allowed.has(key) : this.#credentials || !namesCredential(key);
  }

  /** Describes a request, or a response with as much of its request as is known. */
  record(message: HttpMessage, options: RecordOptions = {}): RDF.Quad[] {
    checkOptions(options, ['request', 'requestSubject', 'responseSubject', 'into']);
    checkDataset(options.into);
    const exchange = exchangeOf(message);
    const { response } = exchange;
    const request = options.request ? exchangeOf(options.request).request : exchange.request;
    const [asked, answered] = [options.requestSubject, options.responseSubject].map((name) => iri(name ?? blank()));
    const quads: RDF.Quad[] = [];
    const say = (subject: RDF.Term, property: string, object: RDF.Term | string): void =>
      void quads.push(statement(subject, iri(this.#http + property), object, this.#graph));

    if (request) {
      quads.push(statement(asked, TYPE, iri(`${this.#http}RequestMessage`), this.#graph));
      if (request.method) say(asked, 'method', request.method);
      const url = request.url && (this.#credentials ? request.url : withoutCredentials(request.url));
      if (url) say(asked, 'requestURI', iri(escapeIri(url)));
      quads.push(...this.#describeFields(asked, request.fields));
      if (response) say(asked, 'hasResponse', answered);
    }
    if (response) {
      quads.push(statement(answered, TYPE, iri(`${this.#http}ResponseMessage`), this.#graph));
      say(answered, 'status', String(response.status));
      quads.push(...this.#describeFields(answered, response.fields));
    }
    for (const quad of quads) options.into?.add(quad);
    return quads;
  }

  #describeFields(subject: RDF.Term, fields: Fields): RDF.Quad[] {
    // The names that start with a colon are HTTP/2's way to write the first line.
    return fields
      .filter(([name]) => !name.startsWith(':') && this.keeps(name))
      .map(([name, value]) => {
        const text = this.#credentials ? value : cleanedValue(name.toLowerCase(), value);
        return statement(subject, iri(this.#headers + encodeURIComponent(keyOf(name))), text, this.#graph);
      });
  }
}
