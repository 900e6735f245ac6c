// What `trefoil/toolkit` exports. Everything here must keep working in every later release.
export {
  ArefDecoder,
  type ArefOptions,
  arefSyntax,
  decodeAref,
  decodeArefTerm,
  encodeAref,
  encodeArefTerm,
} from './aref.js';
export { HttpRecorder, type HttpRecorderOptions } from './http/recorder.js';
export { type LazyGraph, lazyGraph, type LazyGraphOptions } from './lazy/graph.js';
export type { LazyNode } from './lazy/node.js';
export { readNamespaces } from './namespaces/file.js';
export { type Namespaces, namespaces } from './namespaces/map.js';
export { parse, type ParseOptions } from './parse.js';
export { serialize, type SerializeOptions } from './serialize.js';
export { blank, curie, iri, literal, statement, variable } from './terms.js';
export { turtleIri, turtleLiteral, turtleStatement } from './turtle.js';
