// Reads RDFa from HTML, XHTML and SVG with rdfa-streaming-parser, which is given limits and has its XML literals escaped.
import type * as RDF from '@rdfjs/types';
import { type BlankNode, DataFactory, type Literal } from 'rdf-data-factory';
import { type IActiveTag, RdfaParser, type RdfaProfile } from 'rdfa-streaming-parser';
import { TrefoilError } from '../rdf/errors.js';
import { escapeIri, isValidIri } from '../rdf/iri.js';
import { fromRdfJsQuad } from '../rdf/rdfjs.js';
import type { Quad } from '../rdf/terms.js';
import { MAX_NESTING, nestedTooDeep } from '../rdf/valid-terms.js';
import { resolveInDocument } from './base.js';
import type { Parse, ParseOptions } from './format.js';
import { documentLabel, GENERATED } from './names.js';
import { errorAt, placed, placeIn } from './place.js';
import { escapeAttribute, escapeText } from './rdfxml/markup.js';
import { decodeWhole } from './text.js';

/** rdfa:copy may repeat this many elements, and one more for each character of the document. */
const COPY_ALLOWANCE = 10_000;
const MAX_TEXT_PARTS = 32;
const PREFIX_DECLARATION = /(?<=^|\s)([^\s:]+):\s*(\S+)/g;
/** Other ways to put data in a page. A page with only these would load as if it were empty. */
const NOT_RDFA: readonly [form: RegExp, what: string][] = [
  [/<script\s[^<>]*application\/ld\+json/i, 'JSON-LD in a <script> element'],
  [/<rdf:RDF[\s>]/, 'RDF/XML in an <rdf:RDF> element'],
];

/** What the parser keeps to itself. */
interface Internals {
  activeTagStack: IActiveTag[];
  parser: { startIndex: number; end(text: string): void };
}

/** The parser copies an element's parts each time that it adds one. The first may be a tag, and stays apart. */
function joinParts(parts: string[] | undefined): void {
  if (parts && parts.length > MAX_TEXT_PARTS) parts.push(parts.splice(1).reduce((text, part) => text + part));
}

class DocumentFactory extends DataFactory {
  private generated = 0;

  override blankNode(label?: string): BlankNode {
    return super.blankNode(label ? documentLabel(label) : GENERATED + ++this.generated);
  }

  /** An empty `lang` attribute means no language. */
  override literal(text: string, kind?: string | RDF.NamedNode | RDF.DirectionalLanguage): Literal {
    return super.literal(text, kind || undefined);
  }
}

class Reader extends RdfaParser {
  private readonly quads: Quad[] = [];
  private allowance = COPY_ALLOWANCE;

  constructor(
    private readonly settings: ParseOptions,
    profile: RdfaProfile,
  ) {
    super({ baseIRI: settings.baseIRI, dataFactory: new DocumentFactory(), profile });
    // The parser catches what is thrown inside it and emits it; this ends the parse.
    this.on('error', (error: Error) => {
      throw error;
    });
  }

  private get internals(): Internals {
    return this as unknown as Internals;
  }

  parse(text: string): Quad[] {
    const { parser } = this.internals;
    this.allowance += text.length;
    try {
      parser.end(text);
    } catch (error) {
      throw placed(error, { file: this.settings.file, line: placeIn(text, parser.startIndex).line });
    }
    return this.quads;
  }

  override onTagOpen(name: string, written: Record<string, string>): void {
    const stack = this.internals.activeTagStack;
    if (stack.length > MAX_NESTING) throw nestedTooDeep();
    if (--this.allowance < 0) {
      throw new TrefoilError('LIMIT_EXCEEDED', `rdfa:copy repeats more than the limit of ${COPY_ALLOWANCE} elements.`);
    }
    const attributes = { ...written };
    // As in a browser. The parser would drop a link with a space in it.
    for (const link of ['href', 'src']) {
      if (link in attributes) attributes[link] = escapeIri(attributes[link].trim());
    }
    // The parser's own pattern takes exponential time on anything but well-formed declarations.
    if ('prefix' in attributes) attributes.prefix = this.declarations(attributes.prefix);
    super.onTagOpen(name, attributes);

    const { collectChildTags, textWithTags } = stack[stack.length - 1];
    if (!collectChildTags || !textWithTags) return;
    const texts = Object.entries({ ...attributes, ...written }).map(
      ([key, value]) => ` ${key}="${escapeAttribute(value)}"`,
    );
    textWithTags[0] = `<${name}${texts.join('')}>`;
  }

  override onText(text: string): void {
    super.onText(text);
    const { textWithTags, collectedPatternTag } = this.internals.activeTagStack.at(-1) ?? {};
    if (textWithTags && !collectedPatternTag) textWithTags[textWithTags.length - 1] = escapeText(text);
  }

  override onTagClose(): void {
    super.onTagClose();
    const parent = this.internals.activeTagStack.at(-1);
    joinParts(parent?.textWithTags);
    joinParts(parent?.textWithoutTags);
  }

  protected override emitTriple(
    subject: RDF.Quad_Subject,
    predicate: RDF.Quad_Predicate,
    object: RDF.Quad_Object,
  ): void {
    for (const term of [subject, object]) if (term.termType === 'NamedNode') resolveInDocument(term.value, undefined);
    super.emitTriple(subject, predicate, object);
  }

  override push(quad: RDF.Quad): boolean {
    this.quads.push(fromRdfJsQuad(quad));
    return true;
  }

  private declarations(attribute: string): string {
    const pairs = [...attribute.matchAll(PREFIX_DECLARATION)];
    for (const [, prefix, namespace] of pairs) if (isValidIri(namespace)) this.settings.onPrefix?.(prefix, namespace);
    return pairs.map(([, prefix, namespace]) => `${prefix}: ${namespace}`).join(' ');
  }
}

function profileOf(text: string): RdfaProfile {
  const start = text.slice(0, 4096);
  if (/DTD XHTML/.test(start)) return 'xhtml';
  return !/<(?:!doctype\s+)?html/i.test(start) && /<\?xml|<svg/.test(start) ? 'xml' : 'html';
}

/** The parser keeps all of a page's text in any case, so the page is read whole. */
export const parseRdfa: Parse = async function* (bytes, options): AsyncGenerator<Quad[], void, void> {
  const text = (await decodeWhole(bytes, options.file)).replace(/\r\n?/g, '\n');
  const quads = new Reader(options, profileOf(text)).parse(text);
  if (quads.length > 0) return yield quads;
  for (const [form, what] of NOT_RDFA) {
    const position = text.search(form);
    if (position < 0) continue;
    const problem = `This has no RDFa, but ${what}, which is not read. Save that as a file of its own.`;
    throw errorAt('UNSUPPORTED', problem, { file: options.file, line: placeIn(text, position).line });
  }
};
