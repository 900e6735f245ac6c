// The options and option values that several commands share.
import { InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../rdf/errors.js';
import { bytesOfSize } from '../rdf/sizes.js';
import { isClusterUrl } from '../store/cluster/location.js';

/** A command line that makes no sense. It ends the command with status 2. */
export class UsageError extends Error {}

/** Runs a check that belongs to a lower layer, and makes its failure one of an option's value. */
export function asOptionValue<Value>(parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function dbOption(): Option {
  const description = 'the folder of the database, or nats://host:port/name for one in a cluster';
  return new Option('--db <dir>', description).argParser((text) => {
    // As a shell variable that is not set gives it.
    if (text === '') throw new InvalidArgumentError('Give the name of a folder.');
    if (/^[a-z][a-z0-9+]+:\/\//i.test(text) && !isClusterUrl(text))
      throw new InvalidArgumentError('Give a folder or a nats:// address. A running server is named with --server.');
    return text;
  });
}

export function serverOption(): Option {
  return new Option('--server <url>', 'work on a running server, with the token in TREFOIL_TOKEN')
    .argParser(parseServer)
    .conflicts('db');
}

/** The folder from --db, or the address from --server. */
export function requireDatabase({ db, server }: { db?: string; server?: URL }): string | URL {
  const target = db ?? server;
  if (target === undefined)
    throw new UsageError('Name the database with --db DIR, or a running server with --server URL.');
  return target;
}

export function unionOption(): Option {
  return new Option('--union-default-graph', 'take the merge of all graphs for the default graph');
}

export function atOption(): Option {
  return new Option('--at <version>', 'read the database as it was at a kept version').argParser(wholeNumber(0));
}

export function keepVersionsOption(): Option {
  const description = 'how many earlier versions stay readable, from this write on (default: as before, at first 0)';
  return new Option('--keep-versions <count>', description).argParser(wholeNumber(0));
}

function parseServer(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new InvalidArgumentError('Give an address such as http://127.0.0.1:3000/.');
}

/** In bytes. */
export function parseSize(text: string): number {
  const bytes = bytesOfSize(text);
  if (!bytes) throw new InvalidArgumentError('Give a size such as 512M or 2G.');
  return bytes;
}

export function parseSeconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('Give a number of seconds.');
  return Number(text);
}

/** Makes a parser of whole numbers from `least` to `most`. */
export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (!(value >= least && value <= most)) throw new InvalidArgumentError(`Give a whole number ${range}.`);
    return value;
  };
}

/** An absolute IRI, with or without its angle brackets. */
export function parseIri(text: string): string {
  const iri = text.replace(/^<(.*)>$/, '$1');
  if (!/^[a-z][a-z0-9+.-]*:[^\0- <>"{}|^`\\]*$/i.test(iri)) {
    throw new InvalidArgumentError('Give an absolute IRI without spaces, such as http://example.org/graph.');
  }
  return iri;
}

/** The IRI of a graph, or `default`. */
export function parseGraph(text: string): string {
  return text === 'default' ? text : parseIri(text);
}
