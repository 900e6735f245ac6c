// The patterns of the regex built-in. Rule files write them for Java, whose syntax is nearly that of JavaScript.
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { BoundedCache } from '../../sparql/bounded-cache.js';

interface Compiled {
  readonly matcher: RegExp;
  readonly groups: number;
}

const compiled = new BoundedCache<Compiled>(2 ** 20);

function refuse(pattern: string, problem: string): never {
  throw new TrefoilError('INVALID_ARGUMENT', `The regular expression "${excerpt(pattern)}" ${problem}.`);
}

function compile(pattern: string): Compiled {
  const [opening = '', flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  // Java lets a backslash stand before any sign, and the strict syntax of JavaScript does not.
  const source = pattern
    .slice(opening.length)
    .replace(/\\(.)/gsu, (escape, sign: string) =>
      /[a-z\d]/i.test(sign) ? escape : `\\u{${sign.codePointAt(0)?.toString(16)}}`,
    );
  if (/\[[^\]]*&&/.test(source)) refuse(pattern, 'intersects classes with &&, which is not supported');
  try {
    const groups = (new RegExp(`|${source}`, 'u').exec('') as RegExpExecArray).length - 1;
    return { matcher: new RegExp(`(?<![^])(?:${source})(?![^])`, `u${flags}`), groups };
  } catch (error) {
    refuse(pattern, `cannot be read: ${messageOf(error).split(': ').at(-1)?.toLowerCase()}`);
  }
}

/** Matches only a whole text. Throws if the pattern is wrong, or has fewer groups than are wanted. */
export function wholeMatcher(pattern: string, wanted: number): RegExp {
  let known = compiled.get(pattern);
  if (!known) compiled.set(pattern, (known = compile(pattern)));
  if (known.groups < wanted) refuse(pattern, 'has fewer groups than there are arguments after it');
  return known.matcher;
}
