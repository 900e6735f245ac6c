// The built-ins that report, or that steer the run.
import { termToText } from '../../formats/term-text.js';
import { kindOf, STRING, type Term, textOf } from '../../rdf/terms.js';
import type { Call } from '../rule.js';
import type { Builtin, BuiltinTable } from './definition.js';

/** A string that stands in the rule is prose. All else is written as in N-Triples. */
function isProse(term: Term, position: number, call: Call): boolean {
  return call.inputs[position] === term && kindOf(term) === STRING;
}

function sentence(inputs: readonly Term[], call: Call): string {
  return inputs.map((term, i) => (isProse(term, i, call) ? textOf(term) : termToText(term))).join(' ');
}

/** Tabling tunes Jena's backward engine, and changes no conclusion. */
const TABLING: Builtin = { arity: [0, Infinity], side: 'head', run: () => true };

export const ACTIONS: BuiltinTable = {
  print: {
    arity: [0, Infinity],
    side: 'both',
    run(inputs, { findings, call }) {
      findings.print(sentence(inputs, call));
      return true;
    },
  },
  inconsistency: {
    arity: [1, Infinity],
    side: 'head',
    run(inputs, { findings, rule, call }) {
      const terms = inputs.filter((term, i) => !isProse(term, i, call));
      findings.addInconsistency(call, { rule: rule.name, message: sentence(inputs, call), terms });
      return true;
    },
  },
  hide: {
    arity: [1, Infinity],
    side: 'head',
    run(inputs, { facts, findings }) {
      for (const term of inputs) findings.hidden.add(facts.terms.id(term));
      return true;
    },
  },
  table: TABLING,
  tableAll: TABLING,
};
