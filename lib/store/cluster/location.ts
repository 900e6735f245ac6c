// Tells a database in a cluster from a folder, and keeps the secrets in its address out of what is shown.

const SCHEME = /^nats:\/\//i;
/** Up to the last `@` of a word, since a password may have been typed without its escapes. */
const CREDENTIALS = /(nats:\/\/)\S*@/gi;

export function isClusterUrl(place: string): boolean {
  return SCHEME.test(place);
}

/** Any text, with what comes before the host left out of each nats:// address in it. */
export function withoutCredentials(text: string): string {
  return text.replace(CREDENTIALS, '$1');
}
