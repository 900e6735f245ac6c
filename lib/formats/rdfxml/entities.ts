// The entities that an XML document declares in its DOCTYPE. External ones are never read, and expansion is bounded.
import { TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';

/** Entities may expand to this many characters in all, and EXPANSION_FACTOR more for each character of the input. */
const EXPANSION_ALLOWANCE = 1024 * 1024;
const EXPANSION_FACTOR = 20;
const MAX_ENTITY_DEPTH = 32;

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
// Comments and quoted text are matched too, so that nothing inside them is taken for a declaration.
const DECLARATION =
  /<!--[^]*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?|<!ATTLIST[^<>"']*["']|"[^"]*"|'[^']*'/g;
const CHARACTER_REFERENCE = /&(#x[0-9a-fA-F]+|#[0-9]+);/g;
const REFERENCE = /&([^\s&;]+);/g;
// eslint-disable-next-line no-control-regex
export const NOT_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

function fail(problem: string): never {
  throw new TrefoilError('RDF_SYNTAX', problem);
}

function character(reference: string): string {
  const code = Number(reference.replace('#', '0'));
  const text = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return text.isWellFormed() && !NOT_XML.test(text) ? text : fail(`&${excerpt(reference)}; is not an XML character.`);
}

export class Entities {
  /** The replacement text by name; `undefined` for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map<string, string>();
  private allowance = EXPANSION_ALLOWANCE;

  declare(doctype: string): void {
    for (const match of doctype.matchAll(DECLARATION)) {
      const [text, name, double, single] = match as (string | undefined)[];
      if (text?.startsWith('<!ATTLIST')) {
        throw new TrefoilError(
          'UNSUPPORTED',
          'The DOCTYPE gives attributes default values. Write them in the elements.',
        );
      }
      if (name === undefined || this.declared.has(name)) continue;
      this.declared.set(
        name,
        (double ?? single)?.replace(CHARACTER_REFERENCE, (_, code: string) => character(code)),
      );
    }
  }

  noteInput(length: number): void {
    this.allowance += EXPANSION_FACTOR * length;
  }

  /** The text of a reference, given what stands between its `&` and `;`. */
  expand(name: string, depth = 0): string {
    const text = PREDEFINED.get(name) ?? this.expanded.get(name) ?? this.firstExpansion(name, depth);
    if ((this.allowance -= text.length) >= 0) return text;
    const limit = `${EXPANSION_ALLOWANCE} characters and ${EXPANSION_FACTOR} times the length of the input`;
    throw new TrefoilError('LIMIT_EXCEEDED', `The XML entities expand to more than the limit of ${limit}.`);
  }

  private firstExpansion(name: string, depth: number): string {
    if (name[0] === '#') return character(name);
    const entity = `The entity &${excerpt(name)};`;
    if (!this.declared.has(name)) fail(`${entity} is not declared. A bare ampersand is written &amp;.`);
    const replacement = this.declared.get(name) ?? fail(`${entity} is external, and external entities are never read.`);
    if (replacement.includes('<'))
      throw new TrefoilError('UNSUPPORTED', `${entity} holds markup. Write that in place.`);
    if (depth >= MAX_ENTITY_DEPTH) {
      throw new TrefoilError('LIMIT_EXCEEDED', `${entity} refers to itself, or nests over ${MAX_ENTITY_DEPTH} deep.`);
    }
    const text = replacement.replace(REFERENCE, (_, inner: string) => this.expand(inner, depth + 1));
    this.expanded.set(name, text);
    return text;
  }
}
