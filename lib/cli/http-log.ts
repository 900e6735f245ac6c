// The record of a load's requests and responses, which says where its data came from.
import { quadToLine } from '../formats/term-text.js';
import { fromRdfJsQuad } from '../rdf/rdfjs.js';
import type { Quad } from '../rdf/terms.js';
import { HttpRecorder } from '../toolkit/http/recorder.js';
import { blank, iri, statement } from '../toolkit/terms.js';

export class HttpLog {
  readonly quads: Quad[] = [];
  requests = 0;

  /** `dataGraph` is the graph that the data goes to, if that has a name. */
  constructor(
    private readonly graph: string,
    private readonly dataGraph?: string,
  ) {}

  readonly add = (request: Request, response: Response): void => {
    const graph = iri(this.graph);
    const responseSubject = blank(`response${++this.requests}`);
    const requestSubject = blank(`request${this.requests}`);
    const quads = new HttpRecorder({ graph }).record(response, { request, requestSubject, responseSubject });
    quads.push(statement(responseSubject, 'prov:generatedAtTime', new Date(), graph));
    if (this.dataGraph !== undefined && response.ok) {
      quads.push(statement(iri(this.dataGraph), 'prov:wasDerivedFrom', responseSubject, graph));
    }
    this.quads.push(...quads.map(fromRdfJsQuad));
  };

  toNQuads(): string {
    return this.quads.map(quadToLine).join('');
  }
}
