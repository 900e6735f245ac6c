// Settles an input's format from its first bytes and from what its name or media type claims.
import type { Format, FormatName } from '../format.js';
import { parseLine } from '../line-parser.js';
import { errorAt } from '../place.js';
import { FORMATS, requireFormat } from '../registry.js';

export const SNIFF_BYTES = 64 * 1024;
const SNIFFED_LINES = 200;

export interface Evidence {
  head: Buffer;
  /** Whether the head is the whole input. */
  complete: boolean;
  file: string;
  /** The format of the media type or the extension. */
  claimed?: Format;
  /** Whether the reader will skip bad lines, so that some do not speak against a line format. */
  skipErrors?: boolean;
}

const OWL_SYNTAX = "This ontology is in one of OWL's own syntaxes, which are not RDF. Save it as Turtle or RDF/XML.";
const QUERY_RESULTS = 'These are the results of a SELECT or an ASK, which are not RDF. Ask with CONSTRUCT.';

/** By the start tag of the root. RDF/XML may start with any element, so it would make triples of some of these. */
const OTHER_XML: readonly [root: RegExp, problem: string][] = [
  [/^<Ontology\s(?![^>]*rdf:about)[^>]*xmlns=["']http:\/\/www\.w3\.org\/2002\/07\/owl#/, OWL_SYNTAX],
  [/^<(?:\w+:)?sparql\s[^>]*sparql-results#/, QUERY_RESULTS],
  [/^<(?:\w+:)?trix[\s>]/i, 'This is TriX. Convert it to N-Quads or TriG first.'],
  [/^<\w+:xmpmeta[\s>]/, 'This is XMP. Save its <rdf:RDF> element as a file of its own.'],
  [/^<(?:rss|feed|urlset)[\s>]/, 'This is a feed or a sitemap in plain XML, and not RDF/XML.'],
];

const UNREADABLE: readonly [signature: RegExp, problem: string][] = [
  // eslint-disable-next-line no-control-regex
  [/^PK\x03\x04/, 'This is a zip archive. Unpack it, and give the files or their folder.'],
  [/^.{257}ustar(?:\0| {2}\0)/s, 'This is a tar archive. Unpack it, and give the files or their folder.'],
  [/^(?:Prefix\(|Prefix:\s+[\w-]*:|Ontology\()/, OWL_SYNTAX],
  [/^\s*\{\s*"head"\s*:\s*\{\s*(?:"vars"|"link"|\})/, QUERY_RESULTS],
  [/^\$HDT/, 'This is an HDT file. Convert it to N-Triples first.'],
  [/^version https:\/\/git-lfs/, 'This is a Git LFS pointer, not the data. Fetch that with git lfs pull.'],
];

const XML = /^<(?:\?x(?:ml|packet)\s|!DOCTYPE\s|!--|[\w:.-]+\s+[\w:.-]+\s*=\s*["']|rdf:RDF>\s*<[^>]*\s)/i;
const XML_PROLOG = /<\?[^]*?\?>|<!--[^]*?(?:-->|$)/g;
const HTML = /^\s*<(?:!DOCTYPE\s+html|html[\s>]|head[\s>]|body[\s>])/i;
const JSON_START = /^(?:\{\s*"|\[\s*\{\s*["}]|\{\s*\}\s*$|\[\s*\]\s*$)/;
const JSON_LD_KEYWORD = /"@(?:context|id|graph|type|value)"\s*:/;
const RDF_JSON = /^\{\s*"[^"]*"\s*:\s*\{\s*"[^"]*"\s*:\s*\[\s*\{\s*"(?:type|value|lang|datatype)"\s*:/;
const AREF = /"_(?:id|ns)"\s*:|^\{\s*"[^"\s]*[:_][^"\s]*"\s*:\s*\{/;
const TURTLE_START = /^(?:[<[({@]|(?:prefix|base|version|graph)\b|[^\s:,;"]*:)/i;

function sniffJson(text: string): FormatName | undefined {
  if (JSON_LD_KEYWORD.test(text) || /^[[{]\s*[\]}]/.test(text)) return 'jsonld';
  return RDF_JSON.test(text) ? 'rdfjson' : AREF.test(text) ? 'aref' : undefined;
}

/** Where more may follow, it names the wider of two formats: N-Quads for N-Triples, and TriG for Turtle. */
function sniffText(text: string, { complete, skipErrors }: Evidence): FormatName | undefined {
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(?:#|$)/.test(line));
  if (!complete) lines.pop();
  let [good, bad, graphs] = [0, 0, 0];
  for (const line of lines) {
    try {
      if (parseLine(line, true)?.graph) graphs++;
      good++;
    } catch {
      if (++bad > SNIFFED_LINES) break;
    }
  }
  if (lines.length === 0) return complete ? 'ntriples' : 'trig';
  if (bad === 0 || graphs > 0 || (skipErrors && good >= bad)) return complete && graphs === 0 ? 'ntriples' : 'nquads';
  return good > 0 || TURTLE_START.test(lines[0].trimStart()) ? 'trig' : undefined;
}

/** A claim stands unless the content is plainly of another family: markup, JSON, or Turtle and its relatives. */
export function sniffFormat(evidence: Evidence): Format {
  const { head, file, claimed } = evidence;
  const unreadable = UNREADABLE.find(([signature]) => signature.test(head.toString('latin1', 0, 300)));
  if (unreadable) throw errorAt('UNKNOWN_FORMAT', unreadable[1], { file });

  const text = head.toString('utf8', 0, SNIFF_BYTES).trimStart();
  const syntax = claimed?.syntax;
  let name: FormatName | undefined;
  if (HTML.test(text.slice(0, 4096).replace(XML_PROLOG, ''))) {
    // Read as RDFa, an error page or a download page would load as if all were well.
    if (claimed && syntax !== 'html') {
      throw errorAt('UNKNOWN_FORMAT', `This is a web page, not ${claimed.title}. For its RDFa, name the format rdfa.`, {
        file,
      });
    }
    name = 'rdfa';
  } else if (XML.test(text)) {
    name = syntax === 'html' && !text.includes('<rdf:RDF') ? 'rdfa' : 'rdfxml';
    const [root = ''] = /<(?![?!])[^>]*>?/.exec(text.replace(XML_PROLOG, '')) ?? [];
    const other = OTHER_XML.find(([start]) => start.test(root));
    if (other) throw errorAt('UNKNOWN_FORMAT', other[1], { file });
    if (/^<svg[\s>]/.test(root)) name = 'rdfa';
  } else if (JSON_START.test(text)) {
    name = syntax === 'json' ? claimed?.name : sniffJson(text);
  } else if (syntax === 'lines' || syntax === 'turtle') {
    name = claimed?.name;
  } else {
    const sniffed = sniffText(text, { ...evidence, complete: evidence.complete && head.length <= SNIFF_BYTES });
    // What starts like a tag or like JSON may just be a faulty or partial document of the claimed format.
    const unsure = text === '' || (sniffed === 'trig' && /^(?:<[\w:.-]*[\s>]|[{[])/.test(text));
    name = claimed && (unsure || !sniffed) ? claimed.name : sniffed;
  }
  if (name) return requireFormat(name);
  const names = FORMATS.map((format) => format.name).join(', ');
  throw errorAt('UNKNOWN_FORMAT', `This does not look like RDF. If it is, name its format: ${names}.`, { file });
}
