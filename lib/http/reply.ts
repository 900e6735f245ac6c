// Sends what a job writes as the reply to a request: in one piece if it is small, and else as the client takes it.
import { type IncomingMessage, type OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Writable } from 'node:stream';
import { constants, createGzip, gzip } from 'node:zlib';
import Negotiator from 'negotiator';
import type { Consumer, Job } from '../engine/pool/job.js';
import { cancelled } from '../engine/threads.js';
import { breakConnection } from './problems.js';

/** A smaller reply fits a few packets anyway. */
export const COMPRESS_FROM_BYTES = 4096;
/** Up to this size, a body as a string joins the headers in one write and leaves no buffer to collect. */
const INLINE_BYTES = 32 * 1024;
/** How long a client may take nothing of a reply before it is cut off. */
export const PATIENCE_MS = 60_000;
/** RDF/XML makes an element of each predicate, and a browser would run one that is XHTML's `script`. */
export const INERT_XML = {
  'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox",
};
const GZIP = { level: constants.Z_BEST_SPEED, chunkSize: 64 * 1024 };

export function acceptsGzip(request: IncomingMessage): boolean {
  if (!request.headers['accept-encoding']) return false;
  return new Negotiator(request).encoding(['gzip', 'identity']) === 'gzip';
}

/** Whether an If-None-Match or If-Match header lists a tag, weak or not. */
export function listsTag(header: string | undefined, tag: string): boolean {
  return header !== undefined && header.includes(tag.replace(/^W\//, ''));
}

/** `If-None-Match: *` on a read asks only whether there is an answer. If there is, the reply is a 304. */
export function asksOnlyIfAbsent(request: IncomingMessage): boolean {
  return request.headers['if-none-match'] === '*' && request.method !== 'POST';
}

/** Aborts when the client leaves before it has its reply. */
export function signalOf(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  if (response.destroyed) controller.abort();
  else response.on('close', () => response.writableEnded || controller.abort());
  return controller.signal;
}

export function contentTypeOf(mediaType: string): string {
  return mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType;
}

/** What any reply that was negotiated varies with, beside what the response says already. */
export function varyOf(response: ServerResponse): string {
  const before = response.getHeader('vary');
  return before ? `${String(before)}, Accept, Accept-Encoding` : 'Accept, Accept-Encoding';
}

export class Reply implements Consumer {
  readonly #request: IncomingMessage;
  readonly #response: ServerResponse;
  readonly #headersOf: (label: string, job: Job) => OutgoingHttpHeaders;
  readonly #fail: (error: Error) => void;
  #job!: Job;
  /** Set once the headers are sent. */
  #body: Writable | undefined;
  #draining: (() => void)[] | undefined;

  /** `headersOf` gives a new object. `fail` gets any failure, whether or not something was sent. */
  constructor(
    request: IncomingMessage,
    response: ServerResponse,
    headersOf: (label: string, job: Job) => OutgoingHttpHeaders,
    fail: (error: Error) => void,
  ) {
    this.#request = request;
    this.#response = response;
    this.#headersOf = headersOf;
    this.#fail = fail;
  }

  /** Takes the job whose consumer this is, and cancels it if the client leaves. */
  follow(job: Job): void {
    this.#job = job;
    if (this.#response.destroyed) return job.cancel(cancelled());
    this.#response.on('close', () => {
      if (!job.ended) job.cancel(cancelled());
      if (this.#body !== this.#response) this.#body?.destroy();
    });
  }

  part(part: unknown, label: string, release: () => void): void {
    if (asksOnlyIfAbsent(this.#request)) return this.#notModified(label);
    const response = this.#response;
    const body = (this.#body ??= this.#begin(label));
    if (this.#request.method === 'HEAD') return void response.end();
    if (body !== response || response.write === ServerResponse.prototype.write) return void body.write(part, release);
    // A host app's middleware has replaced `write`, and may keep the bytes and drop the callback.
    const copy = Buffer.from(part as Buffer);
    if (response.write(copy)) release();
    else this.#afterDrain(release);
  }

  done(_result: unknown, rest: Buffer, label: string): void {
    if (asksOnlyIfAbsent(this.#request)) return this.#notModified(label);
    const response = this.#response;
    if (this.#body) return this.#end(this.#body, Buffer.from(rest));
    const headers = this.#headersOf(label, this.#job);
    if (rest.length >= COMPRESS_FROM_BYTES && acceptsGzip(this.#request)) {
      return gzip(Buffer.from(rest), GZIP, (error, bytes) => {
        if (error) return this.#fail(error);
        this.#end(
          response.writeHead(200, { ...headers, 'Content-Encoding': 'gzip', 'Content-Length': bytes.length }),
          bytes,
        );
      });
    }
    headers['Content-Length'] = rest.length;
    response.writeHead(200, headers);
    if (rest.length <= INLINE_BYTES) response.end(rest.toString('latin1'), 'latin1');
    else this.#end(response, Buffer.from(rest));
  }

  failed(error: Error): void {
    if (!this.#response.writableEnded) this.#fail(error);
  }

  #notModified(label: string): void {
    if (!this.#response.headersSent) this.#response.writeHead(304, this.#headersOf(label, this.#job)).end();
  }

  #begin(label: string): Writable {
    const response = this.#response;
    const headers = this.#headersOf(label, this.#job);
    if (!acceptsGzip(this.#request)) return response.writeHead(200, headers);
    const compressor = createGzip(GZIP).on('error', this.#fail);
    compressor.pipe(response.writeHead(200, { ...headers, 'Content-Encoding': 'gzip' }));
    return compressor;
  }

  #end(body: Writable, bytes: Buffer): void {
    this.#response.setTimeout(PATIENCE_MS, () => breakConnection(this.#response));
    body.end(bytes);
  }

  #afterDrain(release: () => void): void {
    if (!this.#draining) {
      const waiting: (() => void)[] = (this.#draining = []);
      this.#response.on('drain', () => waiting.splice(0).forEach((callback) => callback()));
    }
    this.#draining.push(release);
  }
}
