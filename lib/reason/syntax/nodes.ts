// Reads the variables and terms of a rule.
import { messageOf } from '../../rdf/errors.js';
import { resolveIri } from '../../rdf/iri.js';
import { bodyOf, literal, type Term } from '../../rdf/terms.js';
import { excerpt, validIri, validLangString, validLiteral } from '../../rdf/valid-terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import type { Slot, Variable } from '../../sparql/algebra.js';
import { blankFor } from '../blank-nodes.js';
import { SCHEMAS } from '../schemas.js';
import type { Token, Tokens } from './tokens.js';

const DECLARED = ['rdf', 'rdfs', 'owl', 'xsd', 'daml'] as const;
const VARIABLE = /^\?[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*$/u;
/** An IRI with one of these schemes needs no angle brackets. */
const BARE_SCHEMES = ['http', 'https', 'urn', 'file', 'ftp', 'mailto'];
const BARE_LITERALS: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?\d+$/, 'integer'],
  [/^[+-]?\d*\.\d+$/, 'decimal'],
  [/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+$/, 'double'],
  [/^(?:true|false)$/, 'boolean'],
];
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\', "'": "'", '"': '"' };

/** A backslash before any other character stays, as a regular expression needs it to. */
function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g, (whole, code: string) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole),
  );
}

export class NodeReader {
  readonly prefixes = new Map<string, string>(DECLARED.map((prefix) => [prefix, SCHEMAS[prefix][0]]));
  readonly #tokens: Tokens;
  readonly #baseIRI: string | undefined;

  constructor(tokens: Tokens, baseIRI: string | undefined) {
    this.#tokens = tokens;
    this.#baseIRI = baseIRI;
  }

  node(): Slot {
    const token = this.#tokens.next();
    const { type, text } = token;
    if (type === 'string') return this.#literal(token);
    if (type !== 'word') return this.iri(token, 'a variable, an IRI, a literal or “)”');
    if (text[0] === '?') {
      if (VARIABLE.test(text)) return text as Variable;
      throw this.#tokens.error(token, `“${excerpt(text)}” is not a variable. Its name takes letters, digits, _ and -.`);
    }
    if (text === '*' || text === '_') {
      throw this.#tokens.error(token, `The wildcard ${text} is not supported. Use a variable.`, 'UNSUPPORTED');
    }
    if (/^[\w-]+$/.test(text) && this.#tokens.peek().text === '(') {
      const problem = `The functor ${excerpt(text)}(…) is not supported. Make a node with makeSkolem, and describe it.`;
      throw this.#tokens.error(token, problem, 'UNSUPPORTED');
    }
    if (text[0] === '_') return blankFor(['label', text.replace(/^_:?/, '')]);
    const datatype = BARE_LITERALS.find(([shape]) => shape.test(text))?.[1];
    return datatype ? literal(text, XSD + datatype) : this.iri(token, 'a variable, an IRI, a literal or “)”');
  }

  iri(token: Token, expectation = 'an IRI'): Term {
    const { type, text } = token;
    if (type === 'iri') {
      const reference = text.slice(1, -1);
      return this.#valid(token, () => validIri(this.#baseIRI ? resolveIri(reference, this.#baseIRI) : reference));
    }
    const colon = text.indexOf(':');
    if (type !== 'word' || colon < 0) throw this.#tokens.expected(expectation, token);
    const prefix = text.slice(0, colon);
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined && !BARE_SCHEMES.includes(prefix)) {
      const name = excerpt(prefix);
      throw this.#tokens.error(token, `The prefix “${name}:” is not declared. Add @prefix ${name}: <…> above.`);
    }
    return this.#valid(token, () => validIri(namespace === undefined ? text : namespace + text.slice(colon + 1)));
  }

  #literal(token: Token): Term {
    const text = unescaped(token.text.slice(1, -1));
    if (this.#tokens.accept('^^')) {
      const datatype = bodyOf(this.iri(this.#tokens.next(), 'a datatype'));
      return this.#valid(token, () => validLiteral(text, datatype));
    }
    if (!this.#tokens.peek().text.startsWith('@')) return this.#valid(token, () => validLiteral(text));
    const tag = this.#tokens.next();
    const [, language, direction] = /^@(.*?)(?:--(.*))?$/.exec(tag.text) ?? [];
    return this.#valid(tag, () => validLangString(text, language, direction));
  }

  #valid(token: Token, make: () => Term): Term {
    try {
      return make();
    } catch (error) {
      throw this.#tokens.error(token, messageOf(error));
    }
  }
}
