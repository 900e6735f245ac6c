// What passes between the server's main thread and the worker that makes a page or a description. Both are plain data.
import type { PublishingSettings } from './settings.js';

export interface SiteRequest {
  settings: PublishingSettings;
  /** The address of the home page as the client sees it, ending in a slash. */
  home: string;
  /** What follows that address, still percent-encoded, without the query. */
  path: string;
  /** With its question mark, or ''. */
  search: string;
  accept?: string;
  /** The reader's languages in lower case, best first. */
  languages: string[];
}

export interface SiteReply {
  status: number;
  headers: Record<string, string>;
  body: string;
  /** When the content last changed, if that is known apart from the store's version. */
  modified?: number;
}

/** A request that cannot be met. The main thread turns it into problem details or an error page. */
export interface SiteRefusal {
  status: 400 | 404 | 500;
  problem: string;
  /** Where a reader may want to go instead. */
  link?: { href: string; text: string };
}

export type SiteOutcome = SiteReply | SiteRefusal;

export function redirect(status: 301 | 302 | 303, location: string, headers = {}): SiteReply {
  return {
    status,
    headers: { ...headers, Location: location, 'Content-Type': 'text/plain; charset=utf-8' },
    body: `See ${location}\n`,
  };
}
