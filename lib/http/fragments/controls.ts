// The Hydra form that tells a client how to ask for any fragment of the dataset.
import { iri, literal, type Quad, type Term } from '../../rdf/terms.js';
import { statements } from '../publishing/statements.js';
import type { Visit } from '../publishing/visit.js';
import { named } from '../publishing/vocabulary.js';
import { DEFAULT_GRAPH_NAME, POSITIONS } from './pattern.js';

/** The address of the fragment with nothing bound. */
export function fragmentsAddress({ addresses, settings }: Visit): string {
  return addresses.home + (settings.fragments?.fragments_path.slice(1) ?? '');
}

/** The graph is offered only where there are named graphs, as older clients know only triple patterns. */
export function fragmentControls(visit: Visit, dataset: Term): Quad[] {
  const address = fragmentsAddress(visit);
  const { hasNamedQuads } = visit.graph;
  const positions = POSITIONS.filter((position) => position !== 'graph' || hasNamedQuads);
  const form = iri(`${address}#search`);
  return [
    ...statements(dataset, { 'hydra:search': form, 'sd:defaultGraph': hasNamedQuads ? DEFAULT_GRAPH_NAME : [] }),
    ...statements(form, {
      'hydra:template': literal(`${address}{?${positions.join(',')}}`),
      'hydra:variableRepresentation': named('hydra:ExplicitRepresentation'),
      'hydra:mapping': positions.map((position) => iri(`${address}#${position}`)),
    }),
    ...positions.flatMap((position) =>
      statements(iri(`${address}#${position}`), {
        'hydra:variable': literal(position),
        'hydra:property': named(position === 'graph' ? 'sd:graph' : `rdf:${position}`),
      }),
    ),
  ];
}
