// The parameters of a request, from its address or a form. A bad escape is an error, never a changed character.
import { iri, type Term } from '../rdf/terms.js';
import { checkIri, excerpt } from '../rdf/valid-terms.js';
import { HttpError } from './problems.js';

const MAX_PARAMETERS = 10_000;

export type Charset = 'utf8' | 'latin1';

function decode(text: string, charset: Charset): string {
  const spaced = text.replaceAll('+', ' ');
  if (charset === 'latin1')
    return spaced.replace(/%[\da-f]{2}/gi, (hex) => String.fromCharCode(parseInt(hex.slice(1), 16)));
  try {
    return decodeURIComponent(spaced);
  } catch {
    throw new HttpError('ENCODING', 'A parameter is not percent-encoded UTF-8. Write a % itself as %25.');
  }
}

export class Parameters {
  readonly #values = new Map<string, string[]>();

  /** Takes a request's `url`. */
  constructor(url: string) {
    const mark = url.indexOf('?');
    if (mark >= 0) this.addForm(url.slice(mark + 1));
  }

  addForm(form: string, charset: Charset = 'utf8'): void {
    const pairs = form.split('&', MAX_PARAMETERS + 1);
    if (pairs.length > MAX_PARAMETERS)
      throw new HttpError('LIMIT_EXCEEDED', `A request may have ${MAX_PARAMETERS} parameters.`);
    for (const pair of pairs) {
      const mark = pair.indexOf('=');
      if (mark >= 0) this.add(decode(pair.slice(0, mark), charset), decode(pair.slice(mark + 1), charset));
      else if (pair !== '') this.add(decode(pair, charset), '');
    }
  }

  add(name: string, value: string): void {
    const values = this.#values.get(name);
    if (values) values.push(value);
    else this.#values.set(name, [value]);
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  names(): string[] {
    return [...this.#values.keys()];
  }

  all(name: string): readonly string[] {
    return this.#values.get(name) ?? [];
  }

  one(name: string): string | undefined {
    const values = this.#values.get(name);
    if (values && values.length > 1) throw new HttpError('INVALID_ARGUMENT', `Give "${name}" only once.`);
    return values?.[0];
  }

  /** On if it is given without a value. */
  flag(name: string): boolean {
    const text = this.one(name) ?? 'false';
    if (/^(?:|true|1|on)$/i.test(text)) return true;
    if (/^(?:false|0|off)$/i.test(text)) return false;
    throw new HttpError('INVALID_ARGUMENT', `"${name}" must be true or false, not "${excerpt(text)}".`);
  }

  /** An empty one, as from a form's unused field, counts for nothing. */
  iris(name: string): Term[] {
    const given = this.all(name).filter((text) => text !== '');
    for (const text of given) checkIri(text);
    return given.map(iri);
  }

  /** In milliseconds, or 0 for none. A request can shorten the server's limit, but not lengthen it. */
  timeout(limitSeconds: number): number {
    const text = this.one('timeout');
    if (!text) return limitSeconds * 1000;
    if (!/^(?:\d*\.)?\d+$/.test(text)) {
      throw new HttpError('INVALID_ARGUMENT', `"timeout" must be a number of seconds, not "${excerpt(text)}".`);
    }
    return (Math.min(Number(text) || limitSeconds, limitSeconds || Infinity) || 0) * 1000;
  }
}
