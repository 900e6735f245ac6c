// The writer of each result format.
import { csv, csvSpreadsheet } from './csv.js';
import type { ResultWriter } from './format.js';
import { json } from './json.js';
import type { ResultFormat } from './names.js';
import { table } from './table.js';
import { tsv } from './tsv.js';
import { xml } from './xml.js';

export const RESULT_WRITERS: Readonly<Record<ResultFormat['name'], ResultWriter>> = {
  json,
  xml,
  csv,
  tsv,
  'csv-spreadsheet': csvSpreadsheet,
  table,
};
