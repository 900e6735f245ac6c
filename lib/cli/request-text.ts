// The text of a query or an update, from the command line or a file.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { TrefoilError } from '../rdf/errors.js';
import { escapeIri } from '../rdf/iri.js';
import { UsageError } from './options.js';

export interface RequestText {
  readonly text: string;
  /** The address of the file, or else of the working folder. */
  readonly baseIRI: string;
  readonly file?: string;
}

function addressOf(path: string): string {
  return escapeIri(pathToFileURL(path).href);
}

export async function readRequest(
  noun: 'query' | 'update',
  text: string | undefined,
  file: string | undefined,
): Promise<RequestText> {
  if ((text === undefined) === (file === undefined))
    throw new UsageError(`Give either the text of the ${noun} or --file.`);
  if (text !== undefined && text !== '-') {
    if (!/\s/.test(text) && (/\.(?:rq|ru|sparql)$/i.test(text) || existsSync(text)))
      throw new UsageError(`${text} names a file. To run it, write --file ${text}.`);
    return { text, baseIRI: addressOf('./') };
  }
  const { readTextFile } = await import('../formats/input/text-file.js');
  const path = file ?? '-';
  return {
    text: await readTextFile(path),
    baseIRI: addressOf(path === '-' ? './' : path),
    file: path === '-' ? undefined : path,
  };
}

/** Runs the request, and names its file in a syntax error. */
export async function namingFile<Result>({ file }: RequestText, run: () => Promise<Result>): Promise<Result> {
  try {
    return await run();
  } catch (error) {
    if (!file || !(error instanceof TrefoilError) || error.code !== 'SPARQL_SYNTAX') throw error;
    throw new TrefoilError(error.code, `${file}: ${error.message}`, { ...error, file });
  }
}
