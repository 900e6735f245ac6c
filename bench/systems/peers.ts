// The peers by name.
import { npmPeer } from './npm-peers.js';
import type { System } from './system.js';
import { virtuoso } from './virtuoso.js';

const PEERS = new Map<string, (clients: number) => System>([
  ['virtuoso', virtuoso],
  ['oxigraph', () => npmPeer('oxigraph')],
  ['quadstore', () => npmPeer('quadstore')],
]);

export const PEER_NAMES = [...PEERS.keys()];

/** Each is installed and ready to load. */
export async function preparePeers(names: string[], clients = 1): Promise<System[]> {
  const peers = [...PEERS].filter(([name]) => names.includes(name)).map(([, create]) => create(clients));
  for (const peer of peers) await peer.prepare?.();
  return peers;
}
