// The data factory that makes n3 build Trefoil's own terms and quads. n3's lexer has already checked their characters.
import { blank, iri, literal, type Quad, type Term } from '../../rdf/terms.js';
import {
  checkPositions,
  MAX_TERM_LENGTH,
  termTooLong,
  validLangString,
  validTripleTerm,
} from '../../rdf/valid-terms.js';
import { GENERATED } from '../names.js';
import { termToText } from '../term-text.js';

/** A term with the few members that n3 reads. */
class Node {
  constructor(
    readonly term: Term,
    readonly value: string,
  ) {
    if (value.length > MAX_TERM_LENGTH) throw termTooLong();
  }

  get id(): string {
    return termToText(this.term);
  }

  get termType(): string {
    return this.term[0] === '<' ? 'NamedNode' : 'Other';
  }
}

/** n3 makes a triple term as it makes a quad. */
function termOf(node: Node | Quad): Term {
  return node instanceof Node ? node.term : validTripleTerm(node.subject, node.predicate, node.object);
}

export class TermFactory {
  /** The IRI or blank node made last. */
  lastResource?: Term;
  /** The graph of the quads to come. n3 loses track of it inside `<<` and `<<(`. */
  graph?: Term;
  /** How many blank nodes have had a label made up. */
  generated = 0;

  namedNode(value: string): Node {
    return new Node((this.lastResource = iri(value)), value);
  }

  blankNode(label = GENERATED + ++this.generated): Node {
    return new Node((this.lastResource = blank(label)), label);
  }

  literal(text: string, kind?: string | Node | { language: string; direction: string }): Node {
    if (kind === undefined) return new Node(literal(text), text);
    if (kind instanceof Node) return new Node(literal(text, kind.value), text);
    if (typeof kind === 'string') return new Node(validLangString(text, kind), text);
    return new Node(validLangString(text, kind.language, kind.direction), text);
  }

  defaultGraph(): undefined {
    return undefined;
  }

  quad(subject: Node | Quad, predicate: Node | Quad, object: Node | Quad): Quad {
    const quad = { subject: termOf(subject), predicate: termOf(predicate), object: termOf(object), graph: this.graph };
    checkPositions(quad.subject, quad.predicate);
    return quad;
  }
}
