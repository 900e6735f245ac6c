// Tells the headers, and the parts of a URL, that hold credentials or cookies. It goes by their names.
import { unescape } from 'node:querystring';

const WORDS =
  'auth|authorization|authentication|cookie2?|credential|jwt|key|passw(?:or)?d|pwd|secret|session(?:id)?|sig|signature';
const CREDENTIAL = new RegExp(`(?:^|[-_.])(?:${WORDS})(?:$|[-_.])|token(?:$|[-_.])|apikey`, 'i');

export function namesCredential(name: string): boolean {
  return CREDENTIAL.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '-'));
}

function withoutSecretParameters(list: string): string {
  const kept = list
    .slice(1)
    .split('&')
    .filter((parameter) => !parameter.includes('=') || !namesCredential(unescape(parameter.split('=')[0])));
  return kept.length > 0 ? list[0] + kept.join('&') : '';
}

/** A URL or a relative reference without its user, password and secret parameters. The rest stays as it is spelt. */
export function withoutCredentials(reference: string): string {
  return reference
    .replace(/^((?:[a-z][a-z0-9+.-]*:)?\/\/)[^/?#]*@/i, '$1')
    .replace(/\?[^#]*|#.*/gs, withoutSecretParameters);
}

/** The value of a header, with the same done to the URLs in it. */
export function cleanedValue(name: string, value: string): string {
  if (/^(?:location|content-location|referer|x-(?:original|forwarded)-ur[il])$/.test(name)) {
    return withoutCredentials(value);
  }
  return name === 'link' ? value.replace(/(?<=<)[^<>]*(?=>)/g, withoutCredentials) : value;
}
