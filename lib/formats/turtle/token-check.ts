// Every token passes through here between n3's lexer and its parser, to have its IRI resolved exactly, its nesting
// checked and its graph followed.
import { TrefoilError } from '../../rdf/errors.js';
import { MAX_NESTING, nestedTooDeep } from '../../rdf/valid-terms.js';
import { resolveInDocument } from '../base.js';
import type { TermFactory } from './factory.js';
import type { Token } from './faults.js';
import type { Dialect, StreamingLexer } from './n3.js';

const GRAPH_NAME_ENDS = ['IRI', 'prefixed', 'blank', ']'];

export class TokenCheck {
  last: Token = { type: '', value: '', line: 1, start: 0, end: 0 };
  /** The types of the brackets that are open. */
  private readonly open: string[] = [];
  private inGraph = false;
  /** Whether the last token is the prefix after PREFIX, and whether it ends a directive that takes no dot. */
  private afterKeyword = false;
  private endsDirective = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly factory: TermFactory,
    private base: string | undefined,
  ) {}

  get betweenStatements(): boolean {
    const { last } = this;
    return (
      this.open.length === 0 && (last.type === '.' || last.type === '{' || last.type === '}' || this.endsDirective)
    );
  }

  check(token: Token): void {
    const { last: previous, endsDirective: afterDirective } = this;
    this.last = token;
    this.endsDirective = token.type === 'IRI' && (previous.type === 'BASE' || this.afterKeyword);
    this.afterKeyword = previous.type === 'PREFIX';
    this.checkInTripleTerm(token, previous);
    switch (token.type) {
      case 'prefixed':
      case 'literal':
        return;
      case 'langcode':
        token.value = token.value.slice(1);
        return;
      case 'IRI':
      case 'typeIRI':
        token.value = resolveInDocument(token.value, this.base);
        if (previous.type === '@base' || previous.type === 'BASE') this.base = token.value;
        return;
      case '[':
      case '(':
      case '<<':
      case '<<(':
      case '{|':
        if (this.open.push(token.type) > MAX_NESTING) throw nestedTooDeep();
        return;
      case ']':
      case ')':
      case '>>':
      case ')>>':
      case '|}':
        this.open.pop();
        return;
      case '.':
      case '}':
        // After a semicolon n3 would end the statement here, and lose the triple that the bracket belongs to.
        if (this.open.length > 0)
          throw new TrefoilError('RDF_SYNTAX', `A bracket is still open at this '${token.type}'.`);
        if (token.type === '}') this.inGraph = false;
        else if (afterDirective) throw new TrefoilError('RDF_SYNTAX', 'PREFIX and BASE take no dot, unlike @prefix.');
        return;
      case '{':
      case 'GRAPH':
        if (this.dialect === 'turtle') {
          throw new TrefoilError('RDF_SYNTAX', 'Turtle has no graphs. If this is TriG, name the format trig.');
        }
        if (this.dialect === 'n3') throw beyondRdf('A formula');
        this.checkOutsideGraph();
        this.inGraph = token.type === '{';
        if (GRAPH_NAME_ENDS.includes(previous.type) && !afterDirective) this.factory.graph = this.factory.lastResource;
        return;
      case '@prefix':
      case '@base':
      case '@version':
      case 'PREFIX':
      case 'BASE':
      case 'VERSION':
        return this.checkOutsideGraph();
      case 'var':
      case '@forAll':
      case '@forSome':
        if (this.dialect === 'n3') throw beyondRdf('A variable');
    }
  }

  /** n3 would take these, and assert the triples that they stand for. */
  private checkInTripleTerm({ type }: Token, previous: Token): void {
    const compound =
      previous.type === '['
        ? type !== ']' && this.open.at(-2) === '<<('
        : (type === '(' || type === '<<') && this.open.at(-1) === '<<(';
    if (!compound) return;
    const problem = 'A triple term cannot hold a list, a reified triple or a blank node with properties.';
    throw new TrefoilError('RDF_SYNTAX', problem);
  }

  private checkOutsideGraph(): void {
    if (this.inGraph) throw new TrefoilError('RDF_SYNTAX', "The graph before this is not closed with '}'.");
  }
}

/** Stands between n3's lexer and its parser. */
export function checkedLexer(lexer: StreamingLexer, tokens: TokenCheck, factory: TermFactory): StreamingLexer {
  let inReifier = false;
  return {
    tokenize: (input, onToken) =>
      lexer.tokenize(input, (error, token) => {
        if (!token) return onToken(error);
        const previous = tokens.last;
        tokens.check(token);
        // n3 takes a label as a reifier, but not `[]`.
        if (inReifier) {
          inReifier = false;
          if (token.type !== ']')
            throw new TrefoilError('RDF_SYNTAX', 'A reifier is an IRI, a blank node label or [].');
          return onToken(null, { ...token, type: 'blank', prefix: '_', value: factory.blankNode().value });
        }
        if (token.type === '[' && previous.type === '~') {
          inReifier = true;
          return;
        }
        // n3 wants the dot that is optional after a reified triple at the end of a graph.
        if (token.type === '}' && previous.type === '>>') onToken(null, { ...token, type: '.' });
        onToken(null, token);
        if (token.type === '}') factory.graph = undefined;
      }),
  };
}

function beyondRdf(what: string): TrefoilError {
  return new TrefoilError('RDF_SYNTAX', `${what} is not RDF; only the RDF subset of N3 can be read.`);
}
