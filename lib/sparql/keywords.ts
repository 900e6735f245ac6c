// The keywords of SPARQL 1.1, and the name that each has as a terminal in the grammar of sparqljs.

const OWN_TERMINAL = `BASE PREFIX SELECT DISTINCT REDUCED AS CONSTRUCT WHERE DESCRIBE ASK FROM NAMED GROUP BY HAVING ORDER ASC
  DESC LIMIT OFFSET VALUES UNDEF LOAD SILENT INTO CLEAR DROP CREATE ADD TO MOVE COPY WITH DELETE INSERT DATA USING DEFAULT
  GRAPH ALL OPTIONAL SERVICE BIND MINUS UNION FILTER IN NOT EXISTS BOUND BNODE CONCAT COALESCE REGEX SUBSTR REPLACE COUNT
  GROUP_CONCAT SEPARATOR`;

const SHARED_TERMINALS = {
  FUNC_ARITY0: 'RAND NOW UUID STRUUID',
  FUNC_ARITY1: `LANG DATATYPE IRI URI ABS CEIL FLOOR ROUND STRLEN STR UCASE LCASE ENCODE_FOR_URI YEAR MONTH DAY HOURS MINUTES
    SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512 ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC`,
  FUNC_ARITY2: 'LANGMATCHES CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER STRLANG STRDT SAMETERM',
  FUNC_ARITY3: 'IF',
  FUNC_AGGREGATE: 'SUM MIN MAX AVG SAMPLE',
  BOOLEAN: 'TRUE FALSE',
};

/** From a keyword in upper case to its terminal. `a` is not here, as it is the only keyword whose case matters. */
export const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ...OWN_TERMINAL.split(/\s+/).map((word) => [word, word] as const),
  ...Object.entries(SHARED_TERMINALS).flatMap(([terminal, words]) =>
    words.split(/\s+/).map((word) => [word, terminal] as const),
  ),
]);

/** The longest keyword that the word starts with, if only keywords and digits follow: `LIMIT10` needs no space. */
export function leadingKeyword(word: string): string | undefined {
  for (let length = word.length; length > 0; length--) {
    const head = word.slice(0, length);
    const keyword = head === 'a' ? head : head.toUpperCase();
    if (keyword !== 'a' && !KEYWORDS.has(keyword)) continue;
    const rest = word.slice(length).replace(/^\d+/, '');
    return rest === '' || leadingKeyword(rest) ? keyword : undefined;
  }
  return undefined;
}
