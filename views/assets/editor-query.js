// The query box: YASGUI's editor, completing the store's own prefixes, classes and properties.
const { Yasqe } = window.Yasgui;
const MOST_SUGGESTIONS = 100;

const mistakesIn = (box) => box.getAllMarks().filter(({ className }) => className === 'mistake');

/** Suggests the IRIs that start as the one being typed does. */
function completer(name, iris) {
  return {
    name,
    bulk: false,
    autoShow: true,
    get: (box, token) => {
      // The list would open by itself at a mistake, and cover what is said of it.
      if (mistakesIn(box).length > 0) return [];
      const typed = token?.autocompletionString?.toLowerCase() ?? '';
      return iris.filter((iri) => iri.toLowerCase().startsWith(typed)).slice(0, MOST_SUGGESTIONS);
    },
  };
}

export function createQueryBox(parent, store, value, run) {
  // YASGUI's own completers would ask other sites.
  Yasqe.defaults.autocompleters = ['variables'];
  Yasqe.forkAutocompleter('prefixes', {
    name: 'store-prefixes',
    persistenceId: null,
    get: () => Object.entries(store.prefixes).map(([prefix, iri]) => `${prefix}: <${iri}>`),
  });
  Yasqe.forkAutocompleter('class', completer('store-classes', store.classes));
  Yasqe.forkAutocompleter('property', completer('store-properties', store.properties));
  const box = new Yasqe(parent, {
    value,
    persistenceId: null,
    createShareableLink: null,
    consumeShareLink: null,
    showQueryButton: false,
    resizeable: false,
    // Its grammar is older than the server's, which reports errors itself.
    syntaxErrorCheck: false,
    screenReaderLabel: 'Query',
    // Tab moves on, so that the keyboard is never trapped.
    extraKeys: { 'Ctrl-Enter': run, 'Cmd-Enter': run, Tab: false, 'Shift-Tab': false },
  });
  box.on('change', () => mistakesIn(box).forEach((mark) => mark.clear()));
  return box;
}

/** Lines and columns count from 1, and columns count characters. */
export function markMistake(box, line, column = 1) {
  const text = box.getLine(line - 1) ?? '';
  const start = Math.min([...text].slice(0, column - 1).join('').length, Math.max(0, text.length - 1));
  const length = /^\S*/.exec(text.slice(start))[0].length || 1;
  const from = { line: line - 1, ch: start };
  box.markText(from, { line: line - 1, ch: start + length }, { className: 'mistake' });
  box.setCursor(from);
  box.focus();
}
