// Turns XML events into triples, by https://www.w3.org/TR/rdf12-xml/#section-Infoset-Grammar.
import type { SaxesTagNS } from '@rubensworks/saxes';
import { TYPE } from '../../rdf/standard-terms.js';
import { blank, iri, type Quad, type Term } from '../../rdf/terms.js';
import {
  excerpt,
  MAX_NESTING,
  MAX_TERM_LENGTH,
  nestedTooDeep,
  termTooLong,
  validBlank,
  validIri,
  validLangString,
  validLiteral,
  validTripleTerm,
} from '../../rdf/valid-terms.js';
import { RDF } from '../../rdf/vocabulary.js';
import { resolveInDocument } from '../base.js';
import { GENERATED } from '../names.js';
import { allowOnly, type Element, fail, readElement, type Scope, type SyntaxAttribute } from './element.js';
import { escapeText, NC_NAME, SYNTAX_NAMES } from './markup.js';
import { XmlLiteral } from './xml-literal.js';

const ON_ANY_PROPERTY: SyntaxAttribute[] = ['ID', 'annotation', 'annotationNodeID'];
const NOT_SPACE = /[^ \t\r\n]/;

const rdf = (name: string): Term => iri(RDF + name);

/** States a property element's triple once its object is known, with whatever reifies it. */
type State = (object: Term) => void;

/** An open element, by what it expects inside. */
type Frame = { scope: Scope } & (
  | { expects: 'nodes' | 'nothing' }
  | { expects: 'properties'; subject: Term; members: number }
  | { expects: 'text or node'; state: State; text: string; datatype?: string }
  | { expects: 'members'; link: State }
  | { expects: 'triple' | 'markup'; state: State }
);

export class Grammar {
  /** The triples so far. Whoever reads them empties the array. */
  readonly quads: Quad[] = [];
  private readonly frames: Frame[] = [];
  private readonly document: Frame;
  private readonly ids = new Set<Term>();
  private literal?: XmlLiteral;
  private generated = 0;

  constructor(base?: string) {
    this.document = { expects: 'nodes', scope: { base, output: this.quads } };
  }

  openTag(tag: SaxesTagNS): void {
    if (this.frames.length + (this.literal?.depth ?? 0) >= MAX_NESTING) throw nestedTooDeep();
    if (this.literal) this.literal.openTag(tag);
    else this.frames.push(this.enter(tag, this.frames.at(-1) ?? this.document));
  }

  text(text: string): void {
    const frame = this.frames.at(-1);
    if (this.literal) this.markup(escapeText(text));
    else if (frame?.expects !== 'text or node') refuseText(text);
    else if ((frame.text += text).length > MAX_TERM_LENGTH) throw termTooLong();
  }

  /** A comment or a processing instruction, which only an XML literal keeps. */
  markup(text: string): void {
    if (this.literal && (this.literal.text += text).length > MAX_TERM_LENGTH) throw termTooLong();
  }

  closeTag(): void {
    if (this.literal?.depth) return this.literal.closeTag();
    const frame = this.frames.pop();
    switch (frame?.expects) {
      case 'text or node':
        return frame.state(frame.datatype ? validLiteral(frame.text, frame.datatype) : plain(frame.text, frame.scope));
      case 'members':
        return frame.link(rdf('nil'));
      case 'markup':
        frame.state(validLiteral(this.literal?.text ?? '', `${RDF}XMLLiteral`));
        this.literal = undefined;
        return;
      case 'triple': {
        const { output, rdf12 } = frame.scope;
        if (!rdf12) return;
        if (output.length !== 1) fail(`rdf:parseType="Triple" must hold one triple, not ${output.length}.`);
        return frame.state(validTripleTerm(output[0].subject, output[0].predicate, output[0].object));
      }
      default:
    }
  }

  private enter(tag: SaxesTagNS, parent: Frame): Frame {
    const element = readElement(tag, parent.scope);
    if (parent === this.document && element.rdfName === 'RDF') return { expects: 'nodes', scope: element.scope };
    if (parent.expects === 'properties') {
      return this.property(
        element,
        parent.subject,
        element.rdfName === 'li' ? rdf(`_${++parent.members}`) : element.iri,
      );
    }
    if (parent.expects === 'nothing') fail(`<${excerpt(tag.name)}> is inside a property that already has its object.`);
    const subject = this.subjectOf(element);
    if (parent.expects === 'text or node') {
      if (parent.datatype) fail(`<${excerpt(tag.name)}> is inside a property with an rdf:datatype.`);
      refuseText(parent.text);
      parent.state(subject);
      this.frames[this.frames.length - 1] = { expects: 'nothing', scope: parent.scope };
    } else if (parent.expects === 'members') {
      const cell = this.newBlank();
      parent.link(cell);
      emit(parent.scope, cell, rdf('first'), subject);
      parent.link = (next) => emit(parent.scope, cell, rdf('rest'), next);
    }
    if (element.rdfName !== 'Description') emit(element.scope, subject, TYPE, element.iri);
    emitAttributes(element, subject);
    return { expects: 'properties', scope: element.scope, subject, members: 0 };
  }

  private subjectOf(element: Element): Term {
    const { rdfName = '', scope, syntax } = element;
    if (SYNTAX_NAMES.has(rdfName) || rdfName === 'li') fail(`rdf:${rdfName} is not allowed as a node element.`);
    allowOnly(element, 'which stands where a node is expected', 'ID', 'about', 'nodeID');
    if (Object.keys(syntax).length > 1) fail('A node can have only one of rdf:about, rdf:ID and rdf:nodeID.');
    if (syntax.about !== undefined) return resolve(syntax.about, scope);
    if (syntax.ID !== undefined) return this.claimId(syntax.ID, scope);
    return syntax.nodeID === undefined ? this.newBlank() : validBlank(checkName(syntax.nodeID));
  }

  private property(element: Element, subject: Term, predicate: Term): Frame {
    const { rdfName = '', scope, syntax, properties } = element;
    if (SYNTAX_NAMES.has(rdfName) || rdfName === 'Description') fail(`rdf:${rdfName} is not allowed as a property.`);
    const state = this.stateOf(element, subject, predicate);
    if (syntax.parseType !== undefined) return this.parseType(element, state);

    if (syntax.resource === undefined && syntax.nodeID === undefined && properties.length === 0) {
      allowOnly(element, 'which stands where a property is expected', 'datatype', ...ON_ANY_PROPERTY);
      const datatype = syntax.datatype === undefined ? undefined : resolveInDocument(syntax.datatype, scope.base);
      return { expects: 'text or node', scope, state, text: '', datatype };
    }
    const naming = syntax.resource === undefined ? 'nodeID' : 'resource';
    allowOnly(element, 'whose other attributes give its object', naming, ...ON_ANY_PROPERTY);
    let object: Term;
    if (syntax.resource !== undefined) object = resolve(syntax.resource, scope);
    else object = syntax.nodeID === undefined ? this.newBlank() : validBlank(checkName(syntax.nodeID));
    state(object);
    emitAttributes(element, object);
    return { expects: 'nothing', scope };
  }

  private parseType(element: Element, state: State): Frame {
    const { scope, syntax, properties } = element;
    allowOnly(element, 'which has an rdf:parseType', 'parseType', ...ON_ANY_PROPERTY);
    if (properties.length > 0) fail('An element with an rdf:parseType cannot have property attributes.');
    switch (syntax.parseType) {
      case 'Resource': {
        const subject = this.newBlank();
        state(subject);
        return { expects: 'properties', scope, subject, members: 0 };
      }
      case 'Collection':
        return { expects: 'members', scope, link: state };
      case 'Triple':
        return { expects: 'triple', scope: { ...scope, output: [] }, state };
      default:
        this.literal = new XmlLiteral();
        return { expects: 'markup', scope, state };
    }
  }

  private stateOf({ scope, syntax }: Element, subject: Term, predicate: Term): State {
    const statement = syntax.ID === undefined ? undefined : this.claimId(syntax.ID, scope);
    const reifiers: Term[] = [];
    if (syntax.annotation !== undefined) reifiers.push(resolve(syntax.annotation, scope));
    if (syntax.annotationNodeID !== undefined) reifiers.push(validBlank(checkName(syntax.annotationNodeID)));
    return (object) => {
      emit(scope, subject, predicate, object);
      for (const reifier of reifiers) emit(scope, reifier, rdf('reifies'), validTripleTerm(subject, predicate, object));
      if (statement === undefined) return;
      const parts = { type: rdf('Statement'), subject, predicate, object };
      for (const [name, part] of Object.entries(parts)) emit(scope, statement, rdf(name), part);
    };
  }

  private claimId(id: string, scope: Scope): Term {
    const term = resolve(`#${checkName(id)}`, scope);
    if (this.ids.has(term)) fail(`rdf:ID="${excerpt(id)}" is used twice. Refer to it again with rdf:about.`);
    this.ids.add(term);
    return term;
  }

  private newBlank(): Term {
    return blank(GENERATED + ++this.generated);
  }
}

function emit(scope: Scope, subject: Term, predicate: Term, object: Term): void {
  scope.output.push({ subject, predicate, object, graph: undefined });
}

function emitAttributes({ scope, properties }: Element, subject: Term): void {
  for (const [predicate, value] of properties) {
    emit(scope, subject, predicate, predicate === TYPE ? resolve(value, scope) : plain(value, scope));
  }
}

function plain(text: string, { language, direction, rdf12 }: Scope): Term {
  return language ? validLangString(text, language, rdf12 ? direction : undefined) : validLiteral(text);
}

function resolve(reference: string, { base }: Scope): Term {
  return validIri(resolveInDocument(reference, base));
}

function checkName(name: string): string {
  return NC_NAME.test(name) ? name : fail(`"${excerpt(name)}" is not an XML name, as rdf:ID and rdf:nodeID need.`);
}

function refuseText(text: string): void {
  if (!NOT_SPACE.test(text)) return;
  fail(
    `The text "${excerpt(text.trim())}" is not the value of a property. Markup in one needs rdf:parseType="Literal".`,
  );
}
