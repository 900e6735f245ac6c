// Takes in the RDF documents of a request: its body, or each part of a multipart form.
import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import busboy from 'busboy';
import type { SpooledInput } from '../../engine/tasks/load.js';
import type { Spool } from '../../engine/writer/spool.js';
import { formatByMediaType, FORMATS } from '../../formats/registry.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { isValidIri } from '../../rdf/iri.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { isGzipped, mediaTypeOf } from '../body.js';
import { HttpError } from '../problems.js';

export const MULTIPART = 'multipart/form-data';
/** These say too little, so the content decides. */
const VAGUE_TYPES = new Set([
  '',
  'application/octet-stream',
  'text/plain',
  'application/gzip',
  'application/json',
  'application/xml',
  'text/xml',
]);
/** A part without a file name is held in memory. */
const MAX_FIELD_BYTES = 1 << 20;

function unsupported(type: string): HttpError {
  const types = FORMATS.map(({ mediaTypes }) => mediaTypes[0]).join(', ');
  return new HttpError('UNSUPPORTED_MEDIA_TYPE', `${excerpt(type)} is not RDF. Send one of: ${types}, ${MULTIPART}.`);
}

function readParts(request: IncomingMessage, spool: Spool): Promise<SpooledInput[]> {
  return new Promise((resolve, reject) => {
    const inputs: SpooledInput[] = [];
    const limits = { fieldSize: MAX_FIELD_BYTES };
    const parser = busboy({ headers: request.headers, preservePath: true, defParamCharset: 'utf8', limits });
    let previous = Promise.resolve();
    const fail = (error: Error): void => {
      request.unpipe(parser).resume();
      parser.destroy();
      reject(error);
    };
    const add = (bytes: Readable | Buffer[], name: string, mediaType: string): void => {
      previous = previous
        .then(async () => {
          // A file name that is an IRI says where the document came from.
          inputs.push({
            spooled: await spool.add(bytes),
            name,
            mediaType,
            baseIRI: isValidIri(name) ? name : undefined,
          });
        })
        .catch(fail);
    };
    parser.on('file', (name, bytes, { filename, mimeType }) =>
      add(bytes.on('error', fail), filename || name, mimeType),
    );
    parser.on('field', (name, text, { mimeType, valueTruncated }) => {
      if (valueTruncated)
        fail(new HttpError('TOO_LARGE', `The part "${excerpt(name)}" needs a file name to be this large.`));
      else if (formatByMediaType(mimeType)) add([Buffer.from(text)], name, mimeType);
      else
        fail(
          new HttpError(
            'INVALID_ARGUMENT',
            `The part "${excerpt(name)}" has neither a file name nor an RDF media type.`,
          ),
        );
    });
    parser.on('error', fail).on('close', () => void previous.then(() => resolve(inputs)));
    request.on('error', fail).pipe(parser);
  });
}

/** Resolves when the whole body is in the spool. Compression is undone later, as that of a file is. */
export async function receiveUploads(request: IncomingMessage, spool: Spool): Promise<SpooledInput[]> {
  const type = mediaTypeOf(request);
  if (isGzipped(request) && type === MULTIPART) {
    throw new HttpError('UNSUPPORTED_MEDIA_TYPE', 'Compress the files in a multipart body, not the body itself.');
  }
  if (type !== MULTIPART && !VAGUE_TYPES.has(type) && !formatByMediaType(type)) throw unsupported(type);
  if (request.readableEnded)
    throw new Error('Other middleware has read the body. Mount the app before any body parser.');
  try {
    if (type !== MULTIPART) {
      const spooled = await spool.add(request.iterator({ destroyOnReturn: false }));
      return [{ spooled, name: 'the upload', mediaType: request.headers['content-type'] }];
    }
    const parts = await readParts(request, spool);
    if (parts.length === 0) throw new Error('It has no parts');
    return parts;
  } catch (error) {
    if (error instanceof TrefoilError || error instanceof HttpError) throw error;
    throw new HttpError('INVALID_ARGUMENT', `The body cannot be read: ${messageOf(error)}.`);
  }
}
