// Chooses the format of an answer before it is known whether it will be a table or a graph: one for each.
import { negotiate } from '../../formats/negotiate.js';
import { WRITABLE_FORMATS } from '../../formats/registry.js';
import { answerFormatsByName, graphFormatByName } from '../../formats/results/by-name.js';
import { RESULT_FORMATS } from '../../formats/results/names.js';
import { HttpError } from '../problems.js';
import { contentTypeOf } from '../reply.js';

export interface Choice {
  readonly name: string;
  readonly contentType: string;
}

/** One is missing if the client takes no format of that kind. */
export interface Choices {
  readonly results?: Choice;
  readonly graph?: Choice;
}

const RESULT_TYPES = [0, 1, 2].flatMap((rank) => RESULT_FORMATS.flatMap(({ mediaTypes }) => mediaTypes[rank] ?? []));
/** General types and names under which clients ask for RDF. */
const GRAPH_ALIASES = new Map([
  ['application/json', 'jsonld'],
  ['application/xml', 'rdfxml'],
  ['text/plain', 'ntriples'],
  ['text/n3', 'turtle'],
  ['text/rdf+n3', 'turtle'],
]);
const PAGE_TYPES = ['text/html', 'application/xhtml+xml'];
const REMEMBERED_HEADERS = 200;
const LONGEST_REMEMBERED = 1000;

const remembered = new Map<string, Choices>();

function choice(name: string | undefined, mediaType: string | undefined): Choice | undefined {
  return name && mediaType ? { name, contentType: contentTypeOf(mediaType) } : undefined;
}

export function graphByAccept(
  accept: string | undefined,
  formats = WRITABLE_FORMATS,
  withAliases = true,
): Choice | undefined {
  const aliases = [...GRAPH_ALIASES].filter(
    ([, name]) => withAliases && formats.some((format) => format.name === name),
  );
  const best = negotiate(accept, { formats, extend: aliases.map(([mediaType]) => mediaType) });
  return best && choice(best.format?.name ?? GRAPH_ALIASES.get(best.mediaType), best.mediaType);
}

/** Whether the client would rather have HTML than any kind of RDF. */
export function prefersPage(accept: string | undefined): boolean {
  return PAGE_TYPES.includes(negotiate(accept, { extend: [...PAGE_TYPES, ...GRAPH_ALIASES.keys()] })?.mediaType ?? '');
}

export function graphByName(text: string): Choice | undefined {
  const format = graphFormatByName(text);
  return choice(format?.name, format?.mediaTypes[0]);
}

export function choicesByAccept(accept = ''): Choices {
  let choices = remembered.get(accept);
  if (choices) return choices;
  const mediaType = negotiate(accept, { formats: [], extend: RESULT_TYPES })?.mediaType ?? '';
  const format = RESULT_FORMATS.find(({ mediaTypes }) => mediaTypes.includes(mediaType));
  choices = { results: choice(format?.name, mediaType), graph: graphByAccept(accept) };
  if (remembered.size >= REMEMBERED_HEADERS) remembered.clear();
  if (accept.length <= LONGEST_REMEMBERED) remembered.set(accept, choices);
  return choices;
}

/** Takes the values of `format`. */
export function choicesByName(texts: readonly string[]): Choices {
  const { results, graph } = answerFormatsByName(texts);
  return { results: choice(results?.name, results?.mediaTypes[0]), graph: choice(graph?.name, graph?.mediaTypes[0]) };
}

export function noAcceptableGraph(formats = WRITABLE_FORMATS, advice = ''): HttpError {
  const types = formats.map(({ mediaTypes }) => mediaTypes[0]).join(', ');
  return new HttpError('NOT_ACCEPTABLE', `This can be had as one of: ${types}.${advice}`);
}
