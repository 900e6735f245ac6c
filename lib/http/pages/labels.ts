// Chooses among texts in several languages.
import { isLiteralKind, kindOf, languageOf, type Term } from '../../rdf/terms.js';

function primary(tag: string): string {
  return tag.split('-')[0];
}

/** Lower is better: the reader's languages in their order, then no language, then English, then any. */
function rankOf(tag: string, languages: string[]): number {
  const position = languages.findIndex((language) => primary(language) === primary(tag));
  if (position >= 0) return 2 * position + (languages[position] === tag ? 0 : 1);
  return 2 * languages.length + (tag === '' ? 0 : primary(tag) === 'en' ? 1 : 2);
}

/** The literal that suits the reader best. Of equals, the first. */
export function bestText(terms: Term[], languages: string[]): Term | undefined {
  let best: Term | undefined;
  let bestRank = Infinity;
  for (const term of terms) {
    const rank = isLiteralKind(kindOf(term)) ? rankOf(languageOf(term), languages) : Infinity;
    if (rank < bestRank) [best, bestRank] = [term, rank];
  }
  return best;
}
