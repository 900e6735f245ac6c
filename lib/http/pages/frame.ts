// What every page has around its content: the site's name, its navigation, and the headers that keep it safe.
import { textOf } from '../../rdf/terms.js';
import type { SiteReply, SiteRequest } from '../publishing/exchange.js';
import { titlesOf } from '../publishing/statements.js';
import { bestText } from './labels.js';
import { renderView } from './render.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "font-src 'self'",
  // Pictures are wherever the data says.
  "img-src 'self' data: https: http:",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'self'",
];

export type Frame = Pick<SiteRequest, 'settings' | 'home' | 'languages'>;

export function siteTitle({ settings, languages }: Frame): string {
  const title = bestText(titlesOf(settings), languages);
  return title ? textOf(title) : (settings.void?.pagetitle ?? 'Linked data');
}

export function pageReply(
  { request }: { request: Frame },
  template: string,
  view: object,
  headers: Record<string, string> = {},
): SiteReply {
  const { settings, home } = request;
  const root = new URL(home).pathname;
  const site = {
    title: siteTitle(request),
    root,
    assets: `${root}-/assets/`,
    editor: settings.endpoint && `${root}sparql`,
    fragments: settings.fragments && root + settings.fragments.fragments_path.slice(1),
  };
  // YASGUI sets the styles of its elements itself.
  const styles = template === 'editor' ? "style-src 'self' 'unsafe-inline'" : "style-src 'self'";
  return {
    status: 200,
    headers: {
      ...headers,
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': [...POLICY, styles].join('; '),
      'Referrer-Policy': 'same-origin',
      Vary: 'Accept, Accept-Language',
    },
    body: renderView(settings.pages?.views, template, { ...view, site, template }),
  };
}
