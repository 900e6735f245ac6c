// Turns the terminals that the grammar would have taken into a sentence that says what to do.
import { KEYWORDS } from './keywords.js';
import type { Tokens } from './tokens.js';

const words = (text: string): string[] => text.split(/\s+/);

const IRIS = words('IRIREF PNAME_NS PNAME_LN');
const LITERALS =
  words(`STRING_LITERAL1 STRING_LITERAL2 STRING_LITERAL_LONG1 STRING_LITERAL_LONG2 BOOLEAN INTEGER DECIMAL
  DOUBLE INTEGER_POSITIVE DECIMAL_POSITIVE DOUBLE_POSITIVE INTEGER_NEGATIVE DECIMAL_NEGATIVE DOUBLE_NEGATIVE`);
const CALLS =
  words(`FUNC_ARITY0 FUNC_ARITY1 FUNC_ARITY2 FUNC_ARITY3 FUNC_AGGREGATE BOUND BNODE CONCAT COALESCE REGEX SUBSTR
  REPLACE COUNT GROUP_CONCAT EXISTS NOT`);
const TERMS = [...IRIS, ...LITERALS, ...words('VAR BLANK_NODE_LABEL ANON NIL ( [')];

/** Terminals that sparqljs knows, but that are not SPARQL 1.1 or that the tokenising pass has already dealt with. */
const UNLISTED = words('<< >> {| |} FUNC_ARITY1_SPARQL_STAR FUNC_ARITY3_SPARQL_STAR LANGTAG ^^ BASE PREFIX');

/** In order: if all the signs are expected, the phrase stands for all that it covers. */
const SUMMARIES: readonly [phrase: string, signs: string[], covers: string[]][] = [
  ['SELECT, ASK, CONSTRUCT, DESCRIBE or an update such as INSERT', ['request'], []],
  [
    'an update operation such as INSERT',
    ['LOAD'],
    words('INSERT INSERTDATA DELETE DELETEDATA DELETEWHERE WITH CLEAR DROP CREATE ADD MOVE COPY'),
  ],
  ['an expression', ['FUNC_ARITY1', 'BOOLEAN'], [...TERMS, ...CALLS, ...words('! + -')]],
  ['an operator', ['||'], [...LITERALS, ...words('&& = != < > <= >= IN NOT + - * /')]],
  ['a function call', ['FUNC_ARITY1'], [...CALLS, ...IRIS]],
  ['a triple pattern', ['ANON', '}'], TERMS],
  ['an object (a variable, an IRI, a literal or a blank node)', ['ANON'], [...TERMS, ...words('| / ? * +')]],
  ['a predicate (a variable, an IRI or “a”)', ['a', 'VAR'], [...IRIS, ...words('! ^ (')]],
  ['a keyword such as FILTER or OPTIONAL', ['FILTER'], words('OPTIONAL MINUS GRAPH SERVICE BIND VALUES {')],
  ['a variable', ['VAR'], []],
  ['an IRI', ['IRIREF'], IRIS],
  ['a string', ['STRING_LITERAL1'], LITERALS],
  ['a whole number', ['INTEGER'], []],
  ['“()”', ['NIL'], []],
  ['GROUP BY', ['GROUP'], []],
  ['ORDER BY', ['ORDER'], []],
];

function describe(expected: Set<string>): string {
  for (const terminal of UNLISTED) expected.delete(terminal);
  if (expected.has('(')) expected.delete('NIL');
  const mayEnd = expected.delete('EOF');
  const phrases: string[] = [];
  for (const [phrase, signs, covers] of SUMMARIES) {
    if (!signs.every((sign) => expected.has(sign))) continue;
    phrases.push(phrase);
    for (const terminal of [...signs, ...covers]) if (terminal !== '}') expected.delete(terminal);
  }
  for (const terminal of expected) phrases.push(KEYWORDS.has(terminal) ? terminal : `“${terminal}”`);
  if (mayEnd) phrases.push('the end of the text');
  const last = phrases.pop();
  return phrases.length > 0 ? `${phrases.join(', ')} or ${last}` : `${last}`;
}

/** Advice on a mistake that people often make. */
function advise(tokens: Tokens, token: number, expected: Set<string>): string | undefined {
  const kind = tokens.kinds[token];
  const written = tokens.quote(token);
  if (kind === 'PREFIX' || kind === 'BASE') return 'Declarations come before the query or operation';
  if (/^“@(?:prefix|base)”$/i.test(written)) return 'In SPARQL a declaration has no “@” and no final “.”';
  if (kind === 'GROUP' && expected.has('HAVING')) return 'SELECT * cannot be grouped: name the variables to select';
  if (/^“[“”‘’]”$/.test(written)) return 'Strings take straight quotation marks';
  if (tokens.source.text.startsWith('<<', tokens.ends[token] - 1)) return 'SPARQL 1.1 has no syntax for triple terms';
  const isCall = KEYWORDS.has(kind) && tokens.kinds[token + 1] === '(';
  const selecting = expected.has('VAR') && (expected.has('*') || expected.has('WHERE')) && !expected.has('IRIREF');
  if (isCall && selecting) return 'Select an expression as (expression AS ?name)';
  if (kind === 'unknown' && expected.has('FUNC_ARITY1') && tokens.source.text[tokens.ends[token]] === '(') {
    return 'SPARQL has no function of that name';
  }
  return undefined;
}

export function explainUnexpected(tokens: Tokens, token: number, expected: Set<string>): Error {
  const advice = advise(tokens, token, expected);
  const found = tokens.kinds[token] === 'end' ? 'the end of the text' : tokens.quote(token);
  return tokens.error(token, `expected ${describe(expected)}, but found ${found}${advice ? `. ${advice}` : ''}`);
}
