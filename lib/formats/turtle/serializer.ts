// Writes Turtle and TriG, grouped by subject. Data that can be held whole gets its blank nodes and lists nested; more
// than that is streamed, and each prefix is declared shortly before its first use.
import { FIRST, NIL, REST } from '../../rdf/standard-terms.js';
import type { Quad, Term } from '../../rdf/terms.js';
import {
  type Prefixes,
  type QuadBatches,
  refuseNamedGraphs,
  type Serialize,
  type SerializeOptions,
} from '../format.js';
import { groupQuads, type Properties, type Subjects, typeFirst, type Window, windowsOf } from '../grouping.js';
import { GENERATED } from '../names.js';
import { type AnonymousNodes, findAnonymousNodes } from './anonymous.js';
import { TermWriter } from './term-writer.js';

const INDENT = '    ';
const MAX_INDENT = 16 * INDENT.length;
/** Objects or list members that are together longer than this get a line each. */
const SHORT = 72;

function fitsOnLine(texts: readonly string[]): boolean {
  let length = 0;
  return texts.every((text) => (length += text.length + 2) <= SHORT && !text.includes('\n'));
}

/** Writes one graph. Subjects leave `unwritten` as they are written, wherever that is. */
class GraphWriter {
  constructor(
    private readonly unwritten: Subjects,
    private readonly anonymous: AnonymousNodes,
    private readonly terms: TermWriter,
  ) {}

  statements(indent: string): string {
    const { nestable, unreferenced } = this.anonymous;
    const statements: string[] = [];
    // What the first pass leaves is in a cycle or nested too deep, and needs a label: the document's own if it has one.
    const passes = [(node: Term) => !nestable.has(node), (node: Term) => node[1] !== GENERATED, () => true];
    for (const isDue of passes) {
      for (const [subject, properties] of this.unwritten) {
        if (!isDue(subject)) continue;
        nestable.delete(subject);
        this.unwritten.delete(subject);
        const name = unreferenced.has(subject) ? '[]' : this.terms.term(subject);
        const inner = indent + INDENT;
        statements.push(`${indent}${name} ${this.properties(properties, inner).join(` ;\n${inner}`)} .\n`);
      }
    }
    return statements.join('\n');
  }

  private properties(properties: Properties, indent: string): string[] {
    const lines: string[] = [];
    for (const [predicate, objects] of typeFirst(properties)) {
      const texts: string[] = [];
      for (const object of objects) texts.push(this.object(object, indent));
      const together = texts.length === 1 || fitsOnLine(texts) || texts.every((text) => text.startsWith('[\n'));
      lines.push(`${this.terms.predicate(predicate)} ${texts.join(together ? ', ' : `,\n${indent}${INDENT}`)}`);
    }
    return lines;
  }

  private object(term: Term, indent: string): string {
    if (term === NIL) return '()';
    if (indent.length > MAX_INDENT || !this.anonymous.nestable.has(term)) return this.terms.term(term);
    const inner = indent + INDENT;
    const members = this.takeList(term)?.map((member) => this.object(member, inner));
    if (members) {
      return fitsOnLine(members) ? `( ${members.join(' ')} )` : `(\n${inner}${members.join(`\n${inner}`)}\n${indent})`;
    }
    const properties = this.unwritten.get(term);
    if (!properties) return '[]';
    this.unwritten.delete(term);
    const lines = this.properties(properties, inner);
    return fitsOnLine(lines) ? `[ ${lines.join(' ; ')} ]` : `[\n${inner}${lines.join(` ;\n${inner}`)}\n${indent}]`;
  }

  /** The members of the list that starts at a node, if `( … )` would say all that there is to say of its cells. */
  private takeList(head: Term): Term[] | undefined {
    const cells: Term[] = [];
    const members: Term[] = [];
    for (let cell = head; cell !== NIL;) {
      const properties = this.unwritten.get(cell);
      const [first, rest] = [properties?.get(FIRST), properties?.get(REST)];
      if (!this.anonymous.nestable.has(cell) || properties?.size !== 2 || first?.size !== 1 || rest?.size !== 1) {
        // Labels for the cells passed so far save walking them again from each one.
        for (const passed of cells.slice(1)) this.anonymous.nestable.delete(passed);
        return undefined;
      }
      cells.push(cell);
      members.push(...first);
      [cell] = rest;
    }
    for (const cell of cells) this.unwritten.delete(cell);
    return members;
  }
}

function writeWindow({ quads, whole }: Window, terms: TermWriter): string {
  const graphs = groupQuads(quads);
  const anonymous = whole ? findAnonymousNodes(graphs) : { nestable: new Set<Term>(), unreferenced: new Set<Term>() };
  const blocks: string[] = [];
  for (const [graph, subjects] of graphs) {
    const writer = new GraphWriter(subjects, anonymous, terms);
    blocks.push(
      graph === undefined ? writer.statements('') : `${terms.term(graph)} {\n${writer.statements(INDENT)}}\n`,
    );
  }
  return [terms.newDeclarations(), ...blocks].filter(Boolean).join('\n');
}

async function* serialize(batches: QuadBatches, options: SerializeOptions, trig: boolean): AsyncGenerator<string> {
  let terms: TermWriter | undefined;
  let gap = '';
  for await (const window of windowsOf(batches)) {
    if (!trig) refuseNamedGraphs('Turtle', window.quads);
    yield gap + writeWindow(window, (terms ??= new TermWriter(options.prefixes)));
    gap = '\n';
  }
}

/** A whole document at once. It is TriG if there are named graphs. */
export function turtleOf(quads: Quad[], prefixes?: Prefixes): string {
  return writeWindow({ quads, whole: true }, new TermWriter(prefixes));
}

export const serializeTurtle: Serialize = (batches, options) => serialize(batches, options, false);
export const serializeTrig: Serialize = (batches, options) => serialize(batches, options, true);
