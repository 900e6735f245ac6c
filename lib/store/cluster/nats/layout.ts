// The streams and subjects of one database, and the making of them. Only the root's stream has a name that follows from
// the database's. The others carry a random identity, so that none is mistaken for that of an earlier database of the name.
import { randomBytes } from 'node:crypto';
import { TrefoilError } from '../../../rdf/errors.js';
import { FORMAT_VERSION } from '../../pages/format.js';
import type { ClusterUrl } from '../url.js';
import { type JetStream, STREAM_NAME_IN_USE, STREAM_NOT_FOUND } from './jetstream.js';
import { harmless, Register, ROOT_HISTORY, type Shape } from './register.js';

const DEFAULT_BUCKETS = 8;
const DEFAULT_REPLICAS = 3;
const DESCRIPTION = 'The root of a Trefoil database';

interface StreamInfo {
  readonly config: { readonly description?: string; readonly num_replicas: number };
  readonly state: { readonly bytes: number };
}

export class Layout {
  readonly buckets: number;
  readonly replicas: number;
  /** How the subjects start. */
  readonly prefix: string;
  readonly leaseStream: string;
  readonly #stem: string;

  constructor(name: string, { identity, buckets }: Shape, replicas: number) {
    this.buckets = buckets;
    this.replicas = replicas;
    this.prefix = `trefoil.${name}.${identity}`;
    this.#stem = `trefoil_${name}_${identity}`;
    this.leaseStream = `${this.#stem}_leases`;
  }

  bucketStream(bucket: number): string {
    return `${this.#stem}_pages${bucket}`;
  }

  get allBuckets(): number[] {
    return Array.from({ length: this.buckets }, (_, bucket) => bucket);
  }
}

/** Processes that do this at once ask for the same configuration, since the server may let either of them win. */
async function createStream(
  jetStream: JetStream,
  name: string,
  subject: string,
  replicas: number,
  more: object,
): Promise<void> {
  const config = { name, subjects: [subject], storage: 'file', num_replicas: replicas, deny_purge: true, ...more };
  await jetStream.api(`STREAM.CREATE.${name}`, config, [STREAM_NAME_IN_USE]);
}

/** One at a time: NATS places a stream on the servers that have the fewest, and does not count those in the making. */
async function createOtherStreams(jetStream: JetStream, layout: Layout): Promise<void> {
  const { prefix, replicas } = layout;
  const latestOnly = { max_msgs_per_subject: 1 };
  await createStream(jetStream, layout.leaseStream, `${prefix}.lease.*`, replicas, latestOnly);
  for (const bucket of layout.allBuckets) {
    const subject = `${prefix}.page.${bucket}.>`;
    await createStream(jetStream, layout.bucketStream(bucket), subject, replicas, {
      ...latestOnly,
      allow_direct: true,
    });
  }
}

function checkServer({ label, connection: { server } }: JetStream): void {
  const refusal = (problem: string): TrefoilError =>
    new TrefoilError('UNSUPPORTED', `The server at ${label} ${problem}`);
  const [major, minor] = server.version.split('.').map(Number);
  // Earlier ones take a message that expects an empty stream whatever is there, and serve no reads from replicas.
  if (major < 2 || (major === 2 && minor < 9)) throw refusal(`is nats-server ${server.version}. Use 2.9 or later.`);
  if (!server.jetstream && !server.cluster) throw refusal('has no JetStream. Start nats-server with --jetstream.');
}

/** Any number of processes may make a database at once, or go on where one was killed. */
export async function openLayout(
  jetStream: JetStream,
  { name, options }: ClusterUrl,
  create: boolean,
): Promise<{ layout: Layout; register: Register }> {
  checkServer(jetStream);
  const { label, connection } = jetStream;
  const notFound = (): TrefoilError =>
    new TrefoilError('DATABASE_NOT_FOUND', `There is no database at ${label}. Check the name, or load data first.`);
  const stream = `trefoil_${name}`;
  const register = new Register(jetStream, stream, `trefoil.${name}`);
  let info = await jetStream.api<StreamInfo>(`STREAM.INFO.${stream}`, {}, [STREAM_NOT_FOUND]);
  if (info.error) {
    if (!create) throw notFound();
    const replicas = options.replicas ?? (connection.server.cluster ? DEFAULT_REPLICAS : 1);
    const config = { description: DESCRIPTION, max_msgs: ROOT_HISTORY, deny_delete: true };
    await createStream(jetStream, stream, register.subject, replicas, config);
    info = await jetStream.api<StreamInfo>(`STREAM.INFO.${stream}`, {});
  }
  if (info.config.description !== DESCRIPTION) {
    const problem = `the stream ${stream} holds something else`;
    throw new TrefoilError('NOT_A_DATABASE', `${label} is not a Trefoil database: ${problem}. Choose another name.`);
  }
  const identity = randomBytes(4).toString('hex');
  const wish: Shape = { format: FORMAT_VERSION, identity, buckets: options.buckets ?? DEFAULT_BUCKETS };
  await register.update((state) => (state.shape || !create ? undefined : { ...state, shape: wish })).catch(harmless);
  const { shape, root } = register.state;
  if (!shape) throw notFound();
  const layout = new Layout(name, shape, info.config.num_replicas);
  if (root === undefined) await createOtherStreams(jetStream, layout);
  return { layout, register };
}

/** The bytes in one replica of all the buckets. */
export async function storedBytes(jetStream: JetStream, layout: Layout): Promise<number> {
  const infos = await Promise.all(
    layout.allBuckets.map((bucket) => jetStream.api<StreamInfo>(`STREAM.INFO.${layout.bucketStream(bucket)}`, {})),
  );
  return infos.reduce((sum, { state }) => sum + state.bytes, 0);
}
