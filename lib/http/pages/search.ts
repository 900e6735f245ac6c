// The search by label, which ignores case and accents and puts the closest matches first.
import { FIRST_STRING, kindOfId } from '../../rdf/ids.js';
import { IRI, textOf } from '../../rdf/terms.js';
import type { SiteReply } from '../publishing/exchange.js';
import type { Visit } from '../publishing/visit.js';
import { LABELS } from '../publishing/vocabulary.js';
import { CHUNK_ROWS, type Graph } from '../resources/graph.js';
import { pageReply } from './frame.js';
import { cardOf } from './home.js';
import { Links } from './links.js';

const RESULTS = 60;
const LONGEST_SEARCH = 200;
const NON_ASCII = /[^\0-\x7f]/;

interface Hit {
  subject: number;
  label: number;
  /** Lower is closer. */
  distance: number;
}

function fold(text: string): string {
  const lower = text.toLowerCase();
  return NON_ASCII.test(lower) ? lower.normalize('NFKD').replace(/[\u0300-\u036f]/g, '') : lower;
}

/** Labels that start with the first word come first, and then the shorter ones. Infinity if a word is missing. */
function distanceOf(label: string, words: string[]): number {
  if (!words.every((word) => label.includes(word))) return Infinity;
  return (label.startsWith(words[0]) ? 0 : 1) + 1 - 1 / (label.length + 1);
}

/** The closest hit of each subject. One more than is shown tells that there are more. */
function closest(hits: Hit[]): Hit[] {
  const bySubject = new Map<number, Hit>();
  for (const hit of hits.sort((a, b) => a.distance - b.distance)) {
    if (!bySubject.has(hit.subject)) bySubject.set(hit.subject, hit);
  }
  return [...bySubject.values()].slice(0, RESULTS + 1);
}

function findLabels(graph: Graph, words: string[]): Hit[] {
  const [labels, subjects] = [new Int32Array(CHUNK_ROWS), new Int32Array(CHUNK_ROWS)];
  let hits: Hit[] = [];
  for (const predicate of LABELS) {
    const { start, end } = graph.range('posg', graph.id(predicate));
    for (let from = start; from < end; from += CHUNK_ROWS) {
      graph.checkpoint();
      const length = Math.min(CHUNK_ROWS, end - from);
      graph.cursor('posg').read(1, from, from + length, labels, 0);
      graph.cursor('posg').read(2, from, from + length, subjects, 0);
      for (let i = 0; i < length; i++) {
        if (labels[i] < FIRST_STRING || kindOfId(subjects[i]) !== IRI) continue;
        const distance = distanceOf(fold(textOf(graph.term(labels[i]))), words);
        if (distance < Infinity) hits.push({ subject: subjects[i], label: labels[i], distance });
      }
      hits = closest(hits);
    }
  }
  return hits;
}

export function searchPage(visit: Visit): SiteReply {
  const { graph } = visit;
  const search = (visit.parameters.get('q') ?? '').trim().slice(0, LONGEST_SEARCH);
  const words = fold(search).split(/\s+/).filter(Boolean);
  const hits = words.length > 0 ? findLabels(graph, words) : [];
  const links = new Links(visit);
  const results = hits.slice(0, RESULTS).map(({ subject, label }) => {
    const card = cardOf(links, graph.term(subject));
    const matched = links.view(graph.term(label));
    // Another label is shown only to explain why the resource is here.
    const explains = matched.text !== card.term.text && distanceOf(fold(card.term.text), words) === Infinity;
    return { ...card, alias: explains ? matched : undefined };
  });
  const title = search ? `Search: ${search}` : 'Search';
  return pageReply(visit, 'search', { title, search, results, more: hits.length > RESULTS });
}
