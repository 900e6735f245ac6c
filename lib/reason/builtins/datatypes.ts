// Whether the value of a literal lies in the value space of a datatype.
import { isDuration, isMoment, isNumeric, valueOf } from '../../expr/value.js';
import { bodyOf, datatypeOf, IRI, kindOf, LANG_STRING, type Term, textOf } from '../../rdf/terms.js';
import { RDF, RDFS, XSD } from '../../rdf/vocabulary.js';
import { DATATYPES } from '../../rdf/xsd/datatypes.js';
import { decimalText } from '../../rdf/xsd/decimal.js';
import { isExact } from '../../rdf/xsd/numeric.js';
import { compileRegex } from '../../rdf/xsd/regex.js';
import { OWL } from '../schemas.js';

/** xsd:string and the types derived from it, each with a pattern that finds a fault in a text. */
const STRING_FAULTS: ReadonlyMap<string, string | undefined> = new Map([
  [`${XSD}string`, undefined],
  [`${XSD}normalizedString`, '[\\t\\n\\r]'],
  [`${XSD}token`, '[\\t\\n\\r]|^ | $|  '],
  [`${XSD}language`, '^$|^[a-zA-Z]*[0-9]|[^a-zA-Z0-9\\-]|[^\\-]{9}|^-|--|-$'],
  [`${XSD}NMTOKEN`, '^$|\\C'],
  [`${XSD}Name`, '^$|^\\I|\\C'],
  [`${XSD}NCName`, '^$|^\\I|\\C|:'],
]);

function isString(text: string, datatype: string): boolean {
  const fault = STRING_FAULTS.get(datatype);
  if (fault === undefined) return STRING_FAULTS.has(datatype);
  const regex = compileRegex(fault, '');
  return regex !== undefined && text.search(regex.matcher) < 0;
}

/** A literal of a datatype that Trefoil does not know is in that datatype, and in no other but rdfs:Literal. */
export function isInDatatype(literal: Term, type: Term): boolean {
  if (kindOf(type) !== IRI) return false;
  const [own, wanted, text] = [datatypeOf(literal), bodyOf(type), textOf(literal)];
  if (wanted === `${RDFS}Literal`) return true;
  if (wanted === `${RDF}PlainLiteral`) return own === wanted || kindOf(literal) === LANG_STRING || isString(text, own);
  if (STRING_FAULTS.has(wanted)) return isString(text, own) && isString(text, wanted);

  const value = valueOf(literal);
  if (typeof value === 'string') return own === wanted && !DATATYPES.has(own);
  if (own === wanted) return true;
  const target = DATATYPES.get(wanted);
  if (isNumeric(value) && isExact(value)) {
    if (wanted === `${OWL}real` || wanted === `${OWL}rational`) return true;
    return (
      (target?.base === 'integer' || target?.base === 'decimal') && target.parse(decimalText(value.value)) !== undefined
    );
  }
  const other = target?.parse(text);
  return isDuration(value) ? isDuration(other) : isMoment(value) && other?.type === value.type;
}
