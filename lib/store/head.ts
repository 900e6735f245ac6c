// The one text that a page store swaps: the format, the latest commit, and how far back the history goes.
import { crc32 } from 'node:zlib';
import { checkFormat, corruption, FORMAT_VERSION } from './pages/format.js';
import { NO_PAGE } from './pages/page-store.js';
import type { Root } from './root.js';

/** What the page store keeps as its root. */
export interface Head {
  readonly format: number;
  /** When version 0, which is empty and has no page, was made. */
  readonly created: number;
  /** The latest commit's page. Outside a cluster, no page of any version has a higher id. */
  readonly commit: number;
  readonly keepVersions: number;
  /** The oldest version that can be asked for by its number. */
  readonly oldestKept: number;
  /** The oldest version whose commit still has its page. */
  readonly oldestRecorded: number;
}

const CHECKSUM_DIGITS = 8;

function checksumOf(json: string): string {
  return crc32(json).toString(16).padStart(CHECKSUM_DIGITS, '0');
}

export function encodeHead(head: Head): string {
  const json = JSON.stringify(head);
  return checksumOf(json) + json;
}

export function decodeHead(text: string): Head {
  const json = text.slice(CHECKSUM_DIGITS);
  if (!text.startsWith(checksumOf(json))) throw corruption('its root fails its checksum');
  const head = JSON.parse(json) as Head;
  checkFormat(head.format);
  return head;
}

/** For a store with one version and no history, as after a restore. */
export function headOfLoneCommit({ version, time }: Pick<Root, 'version' | 'time'>, commit: number): string {
  return encodeHead({
    format: FORMAT_VERSION,
    created: time,
    commit,
    keepVersions: 0,
    oldestKept: version,
    oldestRecorded: version,
  });
}

export function headOfNewStore(): string {
  return headOfLoneCommit({ version: 0, time: Date.now() }, NO_PAGE);
}
