// aREF as JSON text. Its `_ns` and `_id` may come anywhere, so a document is read and written whole.
import type { Parse, Serialize } from '../format.js';
import { completeSubjects } from '../grouping.js';
import { isJsonObject, readJson } from '../json/reader.js';
import { placed } from '../place.js';
import { ArefDecoder } from './decoder.js';
import { ArefEncoder } from './encoder.js';

export const parseAref: Parse = async function* (bytes, { file, onPrefix }) {
  const document = await readJson(bytes, file);
  let quads;
  try {
    quads = new ArefDecoder({ complain: 'throw', keepLabels: true }).decode(document);
  } catch (error) {
    throw placed(error, { file });
  }
  if (isJsonObject(document) && isJsonObject(document._ns)) {
    for (const [prefix, iri] of Object.entries(document._ns)) if (prefix !== '_') onPrefix?.(prefix, iri as string);
  }
  if (quads.length > 0) yield quads;
};

export const serializeAref: Serialize = async function* (batches, options) {
  for await (const subjects of completeSubjects('aREF', batches)) {
    yield `${JSON.stringify(new ArefEncoder(options.prefixes).encodeSubjects(subjects), null, 2)}\n`;
  }
};
