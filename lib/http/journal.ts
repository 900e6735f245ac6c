// Logs and counts requests. That is done for many at a time, a moment later, so that no reply waits for it.
import type { Request, Response } from 'express';
import type { Logger } from 'pino';
import type { Metrics, Route } from './metrics.js';

const DELAY_MS = 50;

interface Entry {
  readonly method: string;
  readonly url: string;
  /** Undefined if the reply was cut off. */
  readonly status: number | undefined;
  readonly ms: number;
  readonly notes: { route?: Route; problem?: string };
}

export class Journal {
  readonly metrics: Metrics;
  readonly #log: Logger;
  #entries: Entry[] = [];

  constructor(log: Logger, metrics: Metrics) {
    this.#log = log;
    this.metrics = metrics;
  }

  /** Routes may note `route` and `problem` in the response's locals. */
  watch({ method, originalUrl: url }: Request, response: Response): void {
    const started = performance.now();
    response.on('close', () => {
      const status = response.writableEnded ? response.statusCode : undefined;
      const entry = { method, url, status, ms: performance.now() - started, notes: response.locals };
      if (this.#entries.push(entry) === 1) setTimeout(() => this.flush(), DELAY_MS);
    });
  }

  /** The requests that are served during this work are neither logged nor counted. */
  async unrecorded(work: () => Promise<void>): Promise<void> {
    const { level } = this.#log;
    this.#log.level = 'silent';
    try {
      await work();
    } finally {
      this.flush();
      this.metrics.registry.resetMetrics();
      this.#log.level = level;
    }
  }

  /** The log leaves out parameters and headers, which may hold secrets. */
  flush(): void {
    const entries = this.#entries;
    this.#entries = [];
    for (const { method, url, status, ms, notes } of entries) {
      const { route = 'other', problem: code } = notes;
      this.metrics.count(route, status, ms / 1000, code);
      this.#log.info({ method, path: url.split('?', 1)[0], status, ms: Math.round(ms * 10) / 10, code }, 'request');
    }
  }
}
