// The results: YASGUI's table with cells of our own, which link to the resources' pages and keep text exactly as it is.
const { Yasr } = window.Yasgui;
const LINKABLE = /^(?:https?:\/\/|mailto:)/i;

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function abbreviate(iri, prefixes) {
  const found = Object.entries(prefixes).find(
    ([, namespace]) => iri.startsWith(namespace) && /^[^/#?]+$/.test(iri.slice(namespace.length)),
  );
  return found ? `${found[0]}:${iri.slice(found[1].length)}` : iri;
}

function nodesOf(term, store) {
  const { type, value } = term;
  if (type === 'bnode') return [`_:${value}`];
  if (type === 'triple') {
    const parts = [value.subject, value.predicate, value.object].flatMap((part) => [...nodesOf(part, store), ' ']);
    return ['<<( ', ...parts, ')>>'];
  }
  if (type === 'uri') {
    const text = abbreviate(value, store.prefixes);
    const page = `${store.root}describe/page?uri=${encodeURIComponent(value)}`;
    if (!store.resourceLinks && !LINKABLE.test(value)) return [text];
    return [element('a', { href: store.resourceLinks ? page : value, title: value }, text)];
  }
  const note = term['xml:lang'] ?? (term.datatype && abbreviate(term.datatype, store.prefixes));
  return note ? [value, ' ', element('small', { className: 'note' }, note)] : [value];
}

/** YASGUI fills in `{{name}}` inside literals and fails on triple terms, but leaves alone what it takes for an IRI. */
function disguise(row) {
  const cell = (term) => ({
    type: 'uri',
    value: term.type === 'triple' ? JSON.stringify(term.value) : term.value,
    term,
  });
  return Object.fromEntries(Object.entries(row).map(([name, term]) => [name, cell(term)]));
}

/** Returns a function that shows a response and says how much it holds. */
export function createResults(parent, store) {
  class Table extends Yasr.plugins.table {
    getCellContent(cell) {
      return element('div', { className: 'cell' }, element('span', {}, ...nodesOf(cell.term, store))).outerHTML;
    }

    draw(settings) {
      super.draw({ ...settings, isEllipsed: false });
    }
  }
  Yasr.registerPlugin('table', Table);
  const table = element('div', {});
  const text = element('pre', { className: 'answer' });
  parent.append(table, text);
  const results = new Yasr(table, { persistenceId: null });

  return (body, contentType) => {
    const json = contentType.includes('sparql-results+json') ? JSON.parse(body) : undefined;
    const rows = json?.results?.bindings;
    table.hidden = !rows?.length || json.head.vars.length === 0;
    text.hidden = !table.hidden;
    if (table.hidden) text.textContent = rows ? 'No values.' : json ? String(json.boolean) : body || 'No triples.';
    else results.setResponse({ contentType, data: { head: json.head, results: { bindings: rows.map(disguise) } } });
    return rows ? `${rows.length.toLocaleString('en')} ${rows.length === 1 ? 'row' : 'rows'}` : 'Answered';
  };
}
