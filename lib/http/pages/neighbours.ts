// The layout of the small picture of a resource's neighbours: what links to it on the left, what it links to on the
// right.
import { localName } from '../resources/spelling.js';
import type { TermView } from './links.js';
import type { PropertyView } from './properties.js';

const MOST_PER_SIDE = 6;
const LONGEST_TEXT = 17;
const ROW_HEIGHT = 42;
const MARGIN = 12;

export interface Neighbour {
  term: TermView;
  label: string;
  property: string;
  y: number;
}

export interface Neighbours {
  height: number;
  incoming: Neighbour[];
  outgoing: Neighbour[];
}

function shorten(text: string): string {
  const characters = [...text.slice(0, 4 * LONGEST_TEXT)];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT - 1).join('')}…` : text;
}

/** Takes from each property in turn, so that one with many values does not crowd out the others. */
function choose(properties: PropertyView[]): Omit<Neighbour, 'y'>[] {
  return properties
    .flatMap(({ predicate, values }, order) =>
      values
        .flatMap((value) => value.members ?? value)
        .filter(({ term }) => term.kind === 'iri' && term.href)
        .map(({ term }, turn) => ({
          term,
          label: shorten(term.text === term.iri ? localName(term.iri) : term.text),
          property: shorten(predicate.text),
          order,
          turn,
        })),
    )
    .sort((a, b) => a.turn - b.turn)
    .slice(0, MOST_PER_SIDE)
    .sort((a, b) => a.order - b.order);
}

export function layOutNeighbours(incoming: PropertyView[], outgoing: PropertyView[]): Neighbours | undefined {
  const sides = [incoming, outgoing].map(choose);
  const rows = Math.max(...sides.map((side) => side.length));
  if (rows === 0) return undefined;
  const height = rows * ROW_HEIGHT + 2 * MARGIN;
  const [left, right] = sides.map((side) =>
    side.map((neighbour, row) => ({ ...neighbour, y: height / 2 + (row - (side.length - 1) / 2) * ROW_HEIGHT })),
  );
  return { height, incoming: left, outgoing: right };
}
