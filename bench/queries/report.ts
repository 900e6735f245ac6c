// The figures of one dataset as text: loading and memory, then a table for each workload with what stands out in it.
import { geometricMean } from '../statistics.js';
import { TREFOIL } from '../systems/trefoil.js';
import { figure, megabytes, table } from '../table.js';
import { RUNS, combine, meanTimes, speedUpOverFaster, speedUps } from './compare.js';
import type { DatasetFigures, QueryFigures, SystemFigures, Times } from './figures.js';

function pair(times: Times | undefined): string {
  return times ? `${figure(times.first)} / ${figure(times.repeated).padStart(5)}` : '-';
}

function label({ system, earlier }: SystemFigures): string {
  return earlier ? `${system}*` : system;
}

function narrow(systems: SystemFigures[], keep: (query: QueryFigures) => boolean): SystemFigures[] {
  return systems.map((figures) => ({ ...figures, queries: figures.queries.filter(keep) }));
}

/** There are no peers to compare unless Trefoil ran. */
function sides(systems: SystemFigures[]): { ours: QueryFigures[]; peers: SystemFigures[] } {
  const ours = systems.find(({ system }) => system === TREFOIL);
  return { ours: ours?.queries ?? [], peers: ours ? systems.filter((figures) => figures !== ours) : [] };
}

function loadTable({ name, systems }: DatasetFigures): string {
  const ourSeconds = systems.find(({ system }) => system === TREFOIL)?.load.seconds ?? NaN;
  const rows = systems.map((figures) => {
    const { quads, seconds = NaN, diskBytes = NaN, peakBytes } = figures.load;
    const speedUp = figures.system === TREFOIL ? '' : figure(seconds / ourSeconds);
    const sizes = [figure(diskBytes / (quads ?? NaN)), megabytes(peakBytes), megabytes(figures.peakBytes)];
    return [label(figures), figure(quads), figure(seconds), speedUp, ...sizes];
  });
  return table([[name, 'quads', 'load, s', 'speed-up', 'bytes a quad', 'load peak, MB', 'server peak, MB'], ...rows]);
}

function overFaster(systems: SystemFigures[]): Times | undefined {
  const { ours, peers } = sides(systems);
  return speedUpOverFaster(
    ours,
    peers.map(({ queries }) => queries),
  );
}

function timesRow(title: string, systems: SystemFigures[]): string[] {
  const { ours, peers } = sides(systems);
  return [
    title,
    ...systems.map(({ queries }) => (queries.some(({ problem }) => problem) ? '! ' : '') + pair(meanTimes(queries))),
    ...peers.map(({ queries }) => pair(meanTimes(speedUps(ours, queries)))),
    ...(peers.length > 1 ? [pair(overFaster(systems))] : []),
  ];
}

function slowerQueries(ours: QueryFigures[], peer: SystemFigures): string[] {
  const ratios = speedUps(ours, peer.queries);
  const lines = RUNS.flatMap((run) => {
    const slower = ratios.flatMap(({ name, times }) =>
      times && times[run] < 1 ? [`${name} (${figure(times[run])})`] : [],
    );
    return slower.length > 0 ? [`Slower than ${peer.system}, ${run}: ${slower.join(', ')}`] : [];
  });
  return lines.length > 0 ? lines : [`Slower than ${peer.system}: none of the ${ratios.length} that both answered`];
}

function workloadReport(workload: string, everySystem: SystemFigures[]): string {
  const systems = narrow(everySystem, (query) => query.workload === workload).filter(({ queries }) => queries.length);
  const { ours, peers } = sides(systems);
  const groupNames = [...new Set(systems.flatMap(({ queries }) => queries.map(({ group }) => group)))];
  const groups = groupNames.map((name) => narrow(systems, ({ group }) => group === name));
  const head = [workload, ...systems.map(label), ...peers.map((peer) => `× ${label(peer)}`)];
  const lines = [
    table([
      peers.length > 1 ? [...head, '× faster peer'] : head,
      ...groups.map((group, index) => timesRow(groupNames[index], group)),
      timesRow('geometric mean', systems),
    ]),
  ];
  if (peers.length > 1) {
    const ratios = groups.flatMap((group) => overFaster(group) ?? []);
    lines.push(`Against the faster peer of each group: × ${pair(combine(ratios, geometricMean))}`);
  }
  lines.push(...peers.flatMap((peer) => slowerQueries(ours, peer)));
  for (const { system, queries } of systems) {
    for (const { name, problem } of queries) if (problem) lines.push(`! ${system} failed ${name}: ${problem}`);
  }
  return lines.join('\n');
}

export function report(dataset: DatasetFigures): string {
  const workloads = new Set(dataset.systems.flatMap(({ queries }) => queries.map(({ workload }) => workload)));
  const earlier = dataset.systems.some((figures) => figures.earlier);
  return [
    loadTable(dataset),
    'Times are ms, first / repeated. × is how many times as fast Trefoil is, on the queries that both got right.' +
      (earlier ? '\n* From an earlier run: good for tuning, not for publishing.' : ''),
    ...[...workloads].map((workload) => workloadReport(workload, dataset.systems)),
  ].join('\n\n');
}
