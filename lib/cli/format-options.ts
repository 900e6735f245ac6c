// The options of the commands that read or write RDF.
import { InvalidArgumentError, Option } from 'commander';
import type { ParseOptions } from '../formats/format.js';
import { requireFormat, WRITABLE_FORMATS } from '../formats/registry.js';
import { asOptionValue } from './options.js';

export const WRITABLE_NAMES = WRITABLE_FORMATS.map(({ name }) => name).join(', ');

/** Makes a parser that turns any spelling of an RDF format into its name. */
export function formatName(use: 'read' | 'write'): (text: string) => string {
  return (text) => asOptionValue(() => requireFormat(text, use).name);
}

export interface ContextFlags {
  allowHost?: string[];
  context?: Record<string, string>;
}

export function allowHostOption(): Option {
  return new Option(
    '--allow-host <host>',
    "a host that SERVICE, LOAD and JSON-LD contexts may reach, or '*' (repeatable)",
  ).argParser((host, earlier: string[] | undefined) => {
    if (!/^[^\s/]+$/.test(host)) throw new InvalidArgumentError('Give a host such as schema.org or localhost:8080.');
    return [...(earlier ?? []), host];
  });
}

export function contextOption(): Option {
  return new Option('--context <url=file>', 'read a JSON-LD context from a local file (repeatable)').argParser(
    (text, earlier: Record<string, string> | undefined) => {
      const [, url, file] = /^(.+)=([^=]+)$/.exec(text) ?? [];
      if (!file) throw new InvalidArgumentError('Give a URL and a file, as in https://schema.org/=schema.jsonld.');
      return { ...earlier, [url]: file };
    },
  );
}

/** What the two options above mean to a parser. */
export function contextSettings({
  allowHost = [],
  context,
}: ContextFlags): Pick<ParseOptions, 'outbound' | 'contexts'> {
  return { outbound: { hosts: allowHost }, contexts: context };
}
