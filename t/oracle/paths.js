// Property paths, straight from https://www.w3.org/TR/sparql11-query/#PropertyPathPatterns.

function reachable(triples, starts, path) {
  const visited = new Set(starts);
  for (const node of visited) for (const [, next] of pathPairs(triples, node, path)) visited.add(next);
  return visited;
}

function repeat(triples, from, { type, path }, to) {
  if (from === undefined && to !== undefined) {
    return repeat(triples, to, { type, path: { type: 'inverse', path } }).map(([end, start]) => [start, end]);
  }
  const starts = from === undefined ? new Set(triples.flatMap(([subject, , object]) => [subject, object])) : [from];
  return [...starts].flatMap((start) => {
    const steps = pathPairs(triples, start, path, type === 'zeroOrOne' ? to : undefined).map(([, end]) => end);
    const ends =
      type === 'zeroOrOne'
        ? new Set([start, ...steps])
        : reachable(triples, type === 'zeroOrMore' ? [start] : steps, path);
    return [...ends].filter((end) => to === undefined || end === to).map((end) => [start, end]);
  });
}

/** The pairs that a path connects, each as often as it is a solution. An end that is a variable is undefined. */
export function pathPairs(triples, from, path, to) {
  const edges = (takes) =>
    triples
      .filter(
        ([subject, predicate, object]) =>
          takes(predicate) && (from ?? subject) === subject && (to ?? object) === object,
      )
      .map(([subject, , object]) => [subject, object]);
  switch (path.type) {
    case 'link':
      return edges((predicate) => predicate === path.iri);
    case 'negated':
      return edges((predicate) => !path.iris.includes(predicate));
    case 'inverse':
      return pathPairs(triples, to, path.path, from).map(([start, end]) => [end, start]);
    case 'alternative':
      return path.paths.flatMap((branch) => pathPairs(triples, from, branch, to));
    case 'sequence': {
      const [first, ...rest] = path.paths;
      const tails = pathPairs(triples, undefined, rest.length > 1 ? { type: 'sequence', paths: rest } : rest[0], to);
      return pathPairs(triples, from, first).flatMap(([start, middle]) =>
        tails.filter(([node]) => node === middle).map(([, end]) => [start, end]),
      );
    }
    default:
      return repeat(triples, from, path, to);
  }
}
