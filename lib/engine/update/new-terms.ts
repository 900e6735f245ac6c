// Stores the terms that one operation brings. Its blank nodes are new ones, whatever their labels.
import {
  BLANK,
  blank,
  bodyOf,
  datatypeOf,
  kindOf,
  LANG_STRING,
  languageOf,
  type Term,
  textOf,
  TYPED,
} from '../../rdf/terms.js';
import { validLangString, validLiteral } from '../../rdf/valid-terms.js';
import type { Transaction } from '../../store/transaction.js';

export class NewTerms {
  readonly #tx: Transaction;
  readonly #blanks = new Map<string, number>();
  #scope: string | undefined;
  #blankCount = 0;

  constructor(tx: Transaction) {
    this.#tx = tx;
  }

  freshBlank(): number {
    this.#scope ??= this.#tx.newBlankScope();
    return this.#tx.intern(blank(this.#scope + this.#blankCount++));
  }

  /** A label gives the same new node each time. */
  id(term: Term): number {
    const kind = kindOf(term);
    if (kind === BLANK) return this.#labelled(bodyOf(term));
    // The grammar of SPARQL allows some literals that RDF does not, and that no dump could be loaded with again.
    if (kind === LANG_STRING) validLangString(textOf(term), languageOf(term));
    if (kind === TYPED) validLiteral(textOf(term), datatypeOf(term));
    return this.#tx.intern(term);
  }

  #labelled(label: string): number {
    let id = this.#blanks.get(label);
    if (id === undefined) this.#blanks.set(label, (id = this.freshBlank()));
    return id;
  }
}
