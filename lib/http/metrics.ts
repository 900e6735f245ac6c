// What the server counts for Prometheus.
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Database } from '../engine/database.js';

export type Route = 'query' | 'update' | 'store' | 'server' | 'other';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];

export class Metrics {
  readonly registry = new Registry();
  readonly #durations: Histogram<'route' | 'status'>;
  readonly #problems: Counter<'code'>;

  constructor(database: Database) {
    const registers = [this.registry];
    const { pool, writer, cluster } = database;
    this.#durations = new Histogram({
      name: 'trefoil_request_duration_seconds',
      help: 'Requests, by how long they took. The status is "none" for one that was cut off.',
      labelNames: ['route', 'status'],
      buckets: SECONDS,
      registers,
    });
    this.#problems = new Counter({
      name: 'trefoil_errors_total',
      help: 'Failed requests.',
      labelNames: ['code'],
      registers,
    });
    new Counter({
      name: 'trefoil_threads_replaced_total',
      help: 'Query workers and writers that had to be replaced.',
      registers,
      collect() {
        this.reset();
        this.inc(pool.replaced + writer.replaced);
      },
    });
    if (cluster) {
      const counters: [name: string, help: string, value: () => Promise<number> | number][] = [
        ['pages_fetched', 'Pages read from the cluster.', async () => (await cluster.pageCounts()).fetched],
        [
          'pages_demanded',
          'Those of them that were not read ahead.',
          async () => (await cluster.pageCounts()).demanded,
        ],
        ['shared_parts', "Parts of other nodes' queries that ran here.", () => cluster.sharedParts],
      ];
      for (const [name, help, value] of counters) {
        const collect = async (): Promise<void> => {
          const count = await value();
          counter.reset();
          counter.inc(count);
        };
        const counter: Counter = new Counter({ name: `trefoil_cluster_${name}_total`, help, registers, collect });
      }
    }
    const gauges: [name: string, help: string, value: () => number][] = [
      ['trefoil_queries_running', 'Queries that a worker has.', () => pool.jobs().filter((job) => job.root).length],
      [
        'trefoil_queries_waiting',
        'Queries that wait for a worker.',
        () => pool.jobs().filter((job) => !job.root).length,
      ],
      ['trefoil_writes_pending', 'Writes that run or wait.', () => writer.writes().length],
      ['trefoil_quads', 'Quads in the store.', () => database.root.trees.spog.size],
      ['trefoil_version', 'The number of the latest commit.', () => database.root.version],
      ['process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss()],
    ];
    for (const [name, help, value] of gauges) {
      const gauge: Gauge = new Gauge({ name, help, registers, collect: () => gauge.set(value()) });
    }
  }

  count(route: Route, status: number | undefined, seconds: number, problem: string | undefined): void {
    this.#durations.observe({ route, status: status ?? 'none' }, seconds);
    if (problem) this.#problems.inc({ code: problem });
  }
}
