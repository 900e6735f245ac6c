// The formats for the results of SELECT and ASK, by name and media type.

export interface ResultFormat {
  readonly name: 'json' | 'xml' | 'csv' | 'tsv' | 'csv-spreadsheet' | 'table';
  /** The first is the one that it is sent as. */
  readonly mediaTypes: readonly string[];
}

/** Where two share a media type, that type means the earlier one. */
export const RESULT_FORMATS: readonly ResultFormat[] = [
  { name: 'json', mediaTypes: ['application/sparql-results+json', 'application/json'] },
  { name: 'xml', mediaTypes: ['application/sparql-results+xml', 'application/xml', 'text/xml'] },
  { name: 'csv', mediaTypes: ['text/csv'] },
  { name: 'tsv', mediaTypes: ['text/tab-separated-values'] },
  { name: 'csv-spreadsheet', mediaTypes: ['text/csv'] },
  { name: 'table', mediaTypes: ['text/plain'] },
];
