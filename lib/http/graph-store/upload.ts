// Takes in the RDF documents of a request: its body, or each part of a multipart form.
import type { IncomingMessage } from 'node:http';
import type { SpooledInput } from '../../engine/tasks/load.js';
import type { Spool } from '../../engine/writer/spool.js';
import { formatByMediaType, FORMATS } from '../../formats/registry.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { isGzipped, mediaTypeOf } from '../body.js';
import { HttpError } from '../problems.js';
import { readParts } from './multipart.js';

const MULTIPART = 'multipart/form-data';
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

function unsupported(type: string): HttpError {
  const types = FORMATS.map(({ mediaTypes }) => mediaTypes[0]).join(', ');
  return new HttpError('UNSUPPORTED_MEDIA_TYPE', `${excerpt(type)} is not RDF. Send one of: ${types}, ${MULTIPART}.`);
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
    if (type === MULTIPART) return await readParts(request, spool);
    const spooled = await spool.add(request.iterator({ destroyOnReturn: false }));
    return [{ spooled, name: 'the upload', mediaType: request.headers['content-type'] }];
  } catch (error) {
    if (error instanceof TrefoilError || error instanceof HttpError) throw error;
    throw new HttpError('INVALID_ARGUMENT', `The body cannot be read: ${messageOf(error)}.`);
  }
}
