// Takes in the parts of a multipart form, each as a document. No part is ever left out or changed without an error.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import busboy, { type FieldInfo } from 'busboy';
import type { SpooledInput } from '../../engine/tasks/load.js';
import type { Spool } from '../../engine/writer/spool.js';
import { formatByMediaType } from '../../formats/registry.js';
import { isValidIri } from '../../rdf/iri.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { HttpError } from '../problems.js';

/** A part without a file name is held in memory. */
const MAX_FIELD_BYTES = 1 << 20;
const BOUNDARY = /;\s*boundary=(?:"([^"]*)"|([^\s;]*))/i;
const UNNAMED = 'unnamed';

/** busboy passes in silence over a part whose heading it does not take, so the boundaries are counted beside it. */
function countParts(request: IncomingMessage): () => number {
  const [, quoted, bare] = BOUNDARY.exec(request.headers['content-type'] ?? '') ?? [];
  const delimiter = Buffer.from(`\r\n--${quoted ?? bare}`);
  let tail = Buffer.from('\r\n');
  let delimiters = 0;
  request.on('data', (chunk: Buffer) => {
    const bytes = Buffer.concat([tail, chunk]);
    for (let at = bytes.indexOf(delimiter); at >= 0; at = bytes.indexOf(delimiter, at + 1)) delimiters++;
    tail = bytes.subarray(1 - delimiter.length);
  });
  return () => delimiters - 1;
}

/** busboy gives no text for a charset that it lacks, and U+FFFD for bytes that are not UTF-8. */
function bytesOfField(name: string, text: string | undefined, { mimeType, valueTruncated }: FieldInfo): Buffer {
  const part = `The part "${excerpt(name)}"`;
  if (valueTruncated) throw new HttpError('TOO_LARGE', `${part} needs a file name to be this large.`);
  if (!formatByMediaType(mimeType)) {
    throw new HttpError('INVALID_ARGUMENT', `${part} has neither a file name nor an RDF media type.`);
  }
  if (text === undefined || text.includes('\ufffd')) {
    throw new HttpError('ENCODING', `${part} is not UTF-8, or holds U+FFFD. Send it as UTF-8, with a file name.`);
  }
  return Buffer.from(text);
}

/** Resolves when all parts are in the spool. */
export function readParts(request: IncomingMessage, spool: Spool): Promise<SpooledInput[]> {
  return new Promise((resolve, reject) => {
    const inputs: SpooledInput[] = [];
    const limits = { fieldSize: MAX_FIELD_BYTES };
    const parser = busboy({ headers: request.headers, preservePath: true, defParamCharset: 'utf8', limits });
    const partsSent = countParts(request);
    let previous = Promise.resolve();

    function fail(error: Error): void {
      request.unpipe(parser).resume();
      parser.destroy();
      reject(error);
    }

    function add(name: string, mediaType: string, content: () => Readable | Buffer[]): void {
      previous = previous
        .then(async () => {
          // A file name that is an IRI says where the document came from.
          const baseIRI = isValidIri(name) ? name : undefined;
          inputs.push({ spooled: await spool.add(content()), name, mediaType, baseIRI });
        })
        .catch(fail);
    }

    function finish(): void {
      if (inputs.length < partsSent()) {
        reject(new Error('A part has no valid "Content-Disposition: form-data" header, or holds the boundary'));
      } else if (inputs.length === 0) reject(new Error('It has no parts'));
      else resolve(inputs);
    }

    // What a listener threw would end the process, so all that can fail is left to `add`.
    parser.on('file', (name: string | undefined, bytes, { filename, mimeType }) => {
      bytes.on('error', fail);
      add(filename || (name ?? UNNAMED), mimeType, () => bytes);
    });
    parser.on('field', (name: string = UNNAMED, text, info) => {
      add(name, info.mimeType, () => [bytesOfField(name, text, info)]);
    });
    parser.on('error', fail).on('close', () => void previous.then(finish));
    request.on('error', fail).pipe(parser);
  });
}
