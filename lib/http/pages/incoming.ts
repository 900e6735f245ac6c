// What links to a resource. An unlabelled blank node tells a reader nothing, so the resource that holds it is named.
import { kindOfId } from '../../rdf/ids.js';
import { FIRST } from '../../rdf/standard-terms.js';
import { BLANK, type Term } from '../../rdf/terms.js';
import { LABELS } from '../publishing/vocabulary.js';
import type { Graph } from '../resources/graph.js';
import type { Links, TermView } from './links.js';
import { byText, type PropertyView } from './properties.js';

const SUBJECTS_SHOWN = 12;
const MOST_PROPERTIES = 100;
/** How far to walk up through blank nodes, which in a list is one for each earlier member. */
const LONGEST_WALK = 200;

function subjectView(graph: Graph, links: Links, subject: number): TermView {
  const own = graph.term(subject);
  let node = subject;
  for (let steps = 0; steps < LONGEST_WALK && kindOfId(node) === BLANK; steps++) {
    const [holding] = graph.groups(graph.range('opsg', node));
    if (!holding || links.text(graph.term(node), LABELS)) break;
    [node] = graph.ids(holding, 1);
    if (kindOfId(node) !== BLANK)
      return { ...links.view(graph.term(node)), note: links.name(graph.term(holding.id)).text };
  }
  return links.view(own);
}

export function incomingLinks(graph: Graph, links: Links, object: Term): PropertyView[] {
  const properties: PropertyView[] = [];
  for (const group of graph.groups(graph.range('opsg', graph.id(object)))) {
    const predicate = graph.term(group.id);
    const subjects = graph.ids(group, SUBJECTS_SHOWN).map((id) => subjectView(graph, links, id));
    const total = graph.countTriples(group);
    const more = total > subjects.length ? links.browse({ predicate, object }) : undefined;
    const values = subjects.sort(byText).map((term) => ({ rdfa: '', term }));
    const name = predicate === FIRST ? { ...links.view(predicate), text: 'lists' } : links.name(predicate);
    if (properties.push({ predicate: name, values, total, more }) >= MOST_PROPERTIES) break;
  }
  return properties.sort((a, b) => byText(a.predicate, b.predicate));
}
