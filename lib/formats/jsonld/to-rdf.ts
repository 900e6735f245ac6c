// Turns JSON-LD into quads (https://www.w3.org/TR/json-ld11-api/#deserialize-json-ld-to-rdf-algorithm). Where that
// algorithm drops an invalid IRI or language tag in silence, this fails; and a value given as a string is never changed.
import { TrefoilError } from '../../rdf/errors.js';
import { FIRST, NIL, REST, TYPE } from '../../rdf/standard-terms.js';
import { blank, type Quad, type Term } from '../../rdf/terms.js';
import { checkPositions, validBlank, validIri, validLangString, validLiteral } from '../../rdf/valid-terms.js';
import { RDF, XSD, XSD_BOOLEAN, XSD_INTEGER } from '../../rdf/vocabulary.js';
import { resolveInDocument } from '../base.js';
import type { ParseOptions } from '../format.js';
import { isJsonObject, type Json } from '../json/reader.js';
import { documentLabel, GENERATED } from '../names.js';
import { ContextLoader } from './contexts.js';
import { expand, type Expanded, unmask } from './expand.js';

const XSD_DOUBLE = `${XSD}double`;
const LEAST_DOUBLE = 1e21;

/** https://www.rfc-editor.org/rfc/rfc8785 */
function canonicalJson(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (!isJsonObject(value)) return JSON.stringify(typeof value === 'string' ? unmask(value) : value);
  const keys = Object.keys(value).sort((a, b) => (unmask(a) < unmask(b) ? -1 : 1));
  return `{${keys.map((key) => `${canonicalJson(key)}:${canonicalJson(value[key])}`).join(',')}}`;
}

function canonicalDouble(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF';
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}

function literalOf({
  '@value': value = null,
  '@type': type,
  '@language': language,
  '@direction': direction,
}: Expanded): Term {
  if (type === '@json') return validLiteral(canonicalJson(value), `${RDF}JSON`);
  const datatype = typeof type === 'string' ? unmask(type) : undefined;
  if (typeof value === 'string') {
    return language
      ? validLangString(unmask(value), unmask(language), direction)
      : validLiteral(unmask(value), datatype);
  }
  if (typeof value !== 'number') return validLiteral(JSON.stringify(value), datatype ?? XSD_BOOLEAN);
  if (Number.isInteger(value) && Math.abs(value) < LEAST_DOUBLE && datatype !== XSD_DOUBLE) {
    return validLiteral(String(value), datatype ?? XSD_INTEGER);
  }
  return validLiteral(canonicalDouble(value), datatype ?? XSD_DOUBLE);
}

function resourceOf(id: string): Term {
  const text = unmask(id);
  return text.startsWith('_:')
    ? validBlank(documentLabel(text.slice(2)))
    : validIri(resolveInDocument(text, undefined));
}

/** Keywords and blank nodes are keys too, but not predicates. */
function propertiesOf(node: object): [Term, Expanded[]][] {
  return (Object.entries(node) as [string, Expanded[]][])
    .filter(([key]) => key[0] !== '@' && key[0] !== '_')
    .map(([key, values]) => [resourceOf(key), values]);
}

/** The documents that one converter is given share their blank nodes and their remote contexts. */
export class JsonLdConverter {
  private readonly contexts: ContextLoader;
  private quads: Quad[] = [];
  private generated = 0;
  private droppedKey?: string;
  private hasQuads = false;

  constructor(private readonly options: ParseOptions) {
    this.contexts = new ContextLoader(options);
  }

  /** A key without a meaning, if there was one and no quad came of all the rest either. */
  get keyOfLostDocument(): string | undefined {
    return this.hasQuads ? undefined : this.droppedKey;
  }

  async convert(document: Json): Promise<Quad[]> {
    const nodes = await expand(document, this.options.baseIRI, this.contexts, (key) => (this.droppedKey ??= key));
    this.quads = [];
    for (const node of nodes) this.object(node, undefined);
    this.hasQuads ||= this.quads.length > 0;
    return this.quads;
  }

  private object(item: Expanded, graph: Term | undefined): Term {
    if ('@value' in item) return literalOf(item);
    if (item['@list']) return this.list(item['@list'], graph);
    const id = item['@id'];
    if (id === null) throw new TrefoilError('RDF_SYNTAX', 'An @id has the form of a keyword, or maps to no IRI.');
    const subject = id === undefined ? this.newBlank() : resourceOf(id);
    for (const type of [item['@type'] ?? []].flat()) {
      if (type) this.quads.push({ subject, predicate: TYPE, object: resourceOf(type), graph });
    }
    for (const [predicate, values] of propertiesOf(item)) {
      for (const value of values) this.quads.push({ subject, predicate, object: this.object(value, graph), graph });
    }
    for (const [predicate, values] of propertiesOf(item['@reverse'] ?? {})) {
      for (const value of values) {
        const from = this.object(value, graph);
        checkPositions(from, predicate);
        this.quads.push({ subject: from, predicate, object: subject, graph });
      }
    }
    for (const node of item['@included'] ?? []) this.object(node, graph);
    for (const node of item['@graph'] ?? []) this.object(node, subject);
    return subject;
  }

  private list(members: readonly Expanded[], graph: Term | undefined): Term {
    const cells = [...members.map(() => this.newBlank()), NIL];
    members.forEach((member, i) => {
      this.quads.push({ subject: cells[i], predicate: FIRST, object: this.object(member, graph), graph });
      this.quads.push({ subject: cells[i], predicate: REST, object: cells[i + 1], graph });
    });
    return cells[0];
  }

  private newBlank(): Term {
    return blank(GENERATED + ++this.generated);
  }
}
