// The streams and subjects of one database, and the making of them. Only the root's stream has a name that follows from
// the database's. All else carries a random identity, so that no node can mistake a later database of that name for its own.
import { randomBytes } from 'node:crypto';
import { TrefoilError } from '../../../rdf/errors.js';
import { checkFormat, FORMAT_VERSION } from '../../pages/format.js';
import type { ClusterUrl } from '../url.js';
import { type JetStream, STREAM_NAME_IN_USE, STREAM_NOT_FOUND } from './jetstream.js';

/** How many earlier roots stay, for a writer to look up whether its swap took place. */
export const ROOT_HISTORY = 50_000;
const DEFAULT_BUCKETS = 8;
const DEFAULT_REPLICAS = 3;

/** The description of the root's stream. */
interface Description {
  readonly trefoil: number;
  readonly identity: string;
  readonly buckets: number;
}

interface StreamInfo {
  readonly config: { readonly description?: string; readonly num_replicas: number };
  readonly state: { readonly bytes: number; readonly last_seq: number };
}

function rootStreamOf(name: string): string {
  return `trefoil_${name}`;
}

export class Layout {
  readonly buckets: number;
  readonly replicas: number;
  /** How all subjects start. */
  readonly prefix: string;
  readonly rootStream: string;
  readonly leaseStream: string;
  readonly #stem: string;

  constructor(name: string, { identity, buckets }: Description, replicas: number) {
    this.buckets = buckets;
    this.replicas = replicas;
    this.prefix = `trefoil.${name}.${identity}`;
    this.rootStream = rootStreamOf(name);
    this.#stem = `${this.rootStream}_${identity}`;
    this.leaseStream = `${this.#stem}_leases`;
  }

  bucketStream(bucket: number): string {
    return `${this.#stem}_pages${bucket}`;
  }

  get allBuckets(): number[] {
    return Array.from({ length: this.buckets }, (_, bucket) => bucket);
  }
}

function createStream(
  jetStream: JetStream,
  layout: Layout,
  name: string,
  subject: string,
  config: object,
): Promise<unknown> {
  const common = { name, subjects: [`${layout.prefix}.${subject}`], storage: 'file', num_replicas: layout.replicas };
  return jetStream.api(`STREAM.CREATE.${name}`, { ...common, deny_purge: true, ...config }, [STREAM_NAME_IN_USE]);
}

function layoutOf(name: string, { config }: StreamInfo, label: string): Layout {
  const text = config.description ?? '';
  if (!text.startsWith('{"trefoil":')) {
    const problem = `the stream ${rootStreamOf(name)} holds something else`;
    throw new TrefoilError('NOT_A_DATABASE', `${label} is not a Trefoil database: ${problem}. Choose another name.`);
  }
  const description = JSON.parse(text) as Description;
  checkFormat(description.trefoil);
  return new Layout(name, description, config.num_replicas);
}

/** Any number of processes may do this at once, or take it up after one that was killed. */
export async function openLayout(
  jetStream: JetStream,
  { name, options }: ClusterUrl,
  create: boolean,
): Promise<Layout> {
  const { label, connection } = jetStream;
  const server = connection.client.info;
  if (!server?.jetstream && !server?.cluster) {
    throw new TrefoilError(
      'UNSUPPORTED',
      `The server at ${label} has no JetStream. Start nats-server with --jetstream.`,
    );
  }
  const infoRequest = `STREAM.INFO.${rootStreamOf(name)}`;
  let info = await jetStream.api<StreamInfo>(infoRequest, {}, [STREAM_NOT_FOUND]);
  if (!info.error && info.state.last_seq > 0) return layoutOf(name, info, label);
  if (info.error) {
    if (!create) {
      throw new TrefoilError(
        'DATABASE_NOT_FOUND',
        `There is no database at ${label}. Check the name, or load data first.`,
      );
    }
    const { buckets = DEFAULT_BUCKETS, replicas = server.cluster ? DEFAULT_REPLICAS : 1 } = options;
    const description: Description = { trefoil: FORMAT_VERSION, identity: randomBytes(4).toString('hex'), buckets };
    const wish = new Layout(name, description, replicas);
    const config = { description: JSON.stringify(description), max_msgs: ROOT_HISTORY, deny_delete: true };
    await createStream(jetStream, wish, wish.rootStream, 'root', config);
    info = await jetStream.api<StreamInfo>(infoRequest, {});
  }
  const layout = layoutOf(name, info, label);
  await Promise.all([
    createStream(jetStream, layout, layout.leaseStream, 'lease.*', { max_msgs_per_subject: 1 }),
    ...layout.allBuckets.map((bucket) =>
      createStream(jetStream, layout, layout.bucketStream(bucket), `page.${bucket}.>`, {
        max_msgs_per_subject: 1,
        allow_direct: true,
      }),
    ),
  ]);
  return layout;
}

/** The bytes in one replica of all the buckets. */
export async function storedBytes(jetStream: JetStream, layout: Layout): Promise<number> {
  const infos = await Promise.all(
    layout.allBuckets.map((bucket) => jetStream.api<StreamInfo>(`STREAM.INFO.${layout.bucketStream(bucket)}`, {})),
  );
  return infos.reduce((sum, { state }) => sum + state.bytes, 0);
}
