// The terminals of SPARQL (https://www.w3.org/TR/sparql11-query/#terminals) as sticky regular expressions, which are
// compiled code from their first use, long before the JIT would get to a loop over characters.

// The text is well formed, so the two halves of a surrogate pair can be matched one by one.
const LETTER = String.raw`A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\udc00-\udfff\u3001-\udb7f\uf900-\ufdcf\ufdf0-\ufffd`;
const FIRST = `${LETTER}_0-9`;
const LATER = String.raw`\u0300-\u036f${FIRST}\u00b7\u203f\u2040`;
const LOCAL_ESCAPE = String.raw`%[0-9A-Fa-f]{2}|\\[_~.\-!$&'()*+,;=/?#@%]`;

export const SPACE = /[ \t\r\n]*/y;
export const COMMENT = /#[^\r\n]*/y;
export const VARIABLE = new RegExp(`[?$][${FIRST}][${LATER}]*`, 'y');
export const BLANK_LABEL = new RegExp(`_:[${FIRST}](?:[${LATER}.-]*[${LATER}-])?`, 'y');
export const NAME = new RegExp(`[${LETTER}](?:[${LATER}.-]*[${LATER}-])?`, 'y');
export const PLAIN_LOCAL_NAME = new RegExp(`[${FIRST}:](?:[${LATER}:.-]*[${LATER}:-])?`, 'y');
export const LOCAL_NAME = new RegExp(
  String.raw`(?:[${FIRST}:]|${LOCAL_ESCAPE})(?:\.*(?:[${LATER}:-]|${LOCAL_ESCAPE}))*`,
  'y',
);
export const ESCAPE_AHEAD = /\.*[%\\]/y;
export const IRI_REFERENCE = /<[^<>"{}|^`\0- ]*>/y;
export const BROKEN_IRI = /<[a-z][a-z0-9+.-]*:\/\/[^>\r\n]*>?/iy;
export const NUMBER = /[+-]?(?:\d+\.\d*[eE][+-]?\d+|\.?\d+[eE][+-]?\d+|\d*\.\d+|\d+)/y;
export const LANGUAGE_TAG = /@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*/y;
export const OPERATOR = /\|\||&&|[!<>]=|[|!<>=*/^+?,;.-]/y;
