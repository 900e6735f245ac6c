// The query editor's page, with what it knows of the store: prefixes, classes, properties and example queries.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { readTextFile } from '../../formats/input/text-file.js';
import { termToText } from '../../formats/term-text.js';
import { type Term, textOf } from '../../rdf/terms.js';
import { hasOnlyNamedGraphs } from '../../store/root.js';
import { type Partitions, summarise } from '../dataset/summary.js';
import type { SiteReply } from '../publishing/exchange.js';
import type { Visit } from '../publishing/visit.js';
import { pageReply } from './frame.js';

const QUERY_FILE = /\.(?:rq|sparql)$/i;

interface Example {
  title: string;
  query: string;
}

/** A file's title is its first line if that is a comment, or else its name. */
async function readExamples(folder: string): Promise<Example[]> {
  const names = (await readdir(folder)).filter((name) => QUERY_FILE.test(name) && !name.startsWith('.')).sort();
  return Promise.all(
    names.map(async (name) => {
      const query = await readTextFile(join(folder, name));
      return { title: /^#+ *(\S.*)/.exec(query)?.[1] ?? name.replace(QUERY_FILE, ''), query };
    }),
  );
}

function irisOf({ largest }: Partitions): Term[] {
  return largest.map(({ term }) => term).filter((term) => term.startsWith('<'));
}

/** Queries that make sense on any data. */
function generalExamples(largestClass: Term | undefined, hasNamedQuads: boolean): Example[] {
  const where = (pattern: string): string =>
    `WHERE {\n  ${hasNamedQuads ? `{ ${pattern} } UNION { GRAPH ?graph { ${pattern} } }` : pattern}\n}`;
  const counts = (name: string, pattern: string): string =>
    `SELECT ?${name} (COUNT(*) AS ?count) ${where(pattern)}\nGROUP BY ?${name}\nORDER BY DESC(?count)\n`;
  const examples = [
    { title: 'Some statements', query: `SELECT * ${where('?subject ?predicate ?object')}\nLIMIT 100\n` },
    { title: 'Classes, by size', query: counts('class', '?member a ?class') },
    { title: 'Properties, by use', query: counts('property', '?subject ?property ?object') },
  ];
  if (!largestClass) return examples;
  const query = `SELECT * ${where(`?member a ${termToText(largestClass)}`)}\nLIMIT 100\n`;
  return [...examples, { title: 'Members of the largest class', query }];
}

export async function editorPage(visit: Visit): Promise<SiteReply> {
  const { graph, settings, addresses } = visit;
  const { classes, properties } = summarise(graph);
  const folder = settings.endpoint?.examples;
  const examples = [
    ...(folder ? await readExamples(folder) : []),
    ...generalExamples(irisOf(classes).at(0), graph.hasNamedQuads && !visit.options.unionDefaultGraph),
  ];
  const store = {
    root: addresses.root,
    prefixes: visit.pagePrefixes(),
    classes: irisOf(classes).map(textOf),
    properties: irisOf(properties).map(textOf),
    resourceLinks: settings.endpoint?.html?.resource_links ?? true,
    examples,
  };
  const emptyDefaultGraph = !visit.options.unionDefaultGraph && hasOnlyNamedGraphs(graph.snapshot.indexes);
  return pageReply(visit, 'editor', { title: 'SPARQL', examples, emptyDefaultGraph, store: JSON.stringify(store) });
}
