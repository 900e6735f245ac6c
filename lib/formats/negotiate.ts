// Chooses an RDF format by an Accept header.
import Negotiator from 'negotiator';
import { type Format, WRITABLE_FORMATS } from './registry.js';

interface NegotiationOptions {
  /** The formats to choose from, best first. By default, all that can be written. */
  formats?: readonly Format[];
  /** More media types, which the caller serves itself. They lose a tie. */
  extend?: readonly string[];
}

/** What best meets an Accept header, or `undefined` if nothing does. A type from `extend` has no format. */
export function negotiate(
  accept: string | undefined,
  { formats = WRITABLE_FORMATS, extend = [] }: NegotiationOptions = {},
): { mediaType: string; format?: Format } | undefined {
  const preferred = formats.map((format) => format.mediaTypes[0]);
  const offers = [...preferred, ...extend, ...formats.flatMap((format) => format.mediaTypes.slice(1))];
  // Negotiator takes a parameter such as charset or profile as a demand, which no offer here would meet.
  const ranges = accept?.replace(/;\s*(?!q=)[\w-]+=(?:"[^"]*"|[^;,]*)/gi, '').trim() || '*/*';
  const mediaType = new Negotiator({ headers: { accept: ranges } }).mediaType(offers);
  if (mediaType === undefined) return undefined;
  return { mediaType, format: formats.find((format) => format.mediaTypes.includes(mediaType)) };
}
