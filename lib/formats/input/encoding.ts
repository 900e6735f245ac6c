// Finds the encoding that a text marks or declares, and turns it into UTF-8. Nothing is guessed: a text that says
// nothing is UTF-8, or UTF-16 if its zero bytes show that.
import { excerpt } from '../../rdf/valid-terms.js';
import { errorAt } from '../place.js';
import { LineCounter } from '../text.js';
import { peek, skipBytes } from './peek.js';

const DECLARATION_BYTES = 1024;

const MARKS: readonly [encoding: string, hex: string][] = [
  ['utf-8', 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];
// Every format starts with an ASCII character, and none with NUL.
const ZERO_PATTERNS: readonly [encoding: string, hex: RegExp][] = [
  ['utf-32le', /^(?!00)..000000/],
  ['utf-32be', /^000000(?!00)/],
  ['utf-16le', /^(?!00)..00/],
  ['utf-16be', /^00(?!00)/],
];
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/;
const HTML_DECLARATION = /<meta\s[^>]*?charset\s*=\s*["']?([\w:.-]+)/i;
const MARKUP = /^\s*<(?:[?!]|html|[\w:.-]+\s)/i;
const LATIN_1 = /^(?:iso[-_]?8859-1|latin-?1|l1)$/;

function detect(head: Buffer, charset?: string): { encoding: string; markLength: number } {
  const hex = head.toString('hex', 0, 4);
  const marked = MARKS.find(([, mark]) => hex.startsWith(mark));
  if (marked) return { encoding: marked[0], markLength: marked[1].length / 2 };
  const wide = ZERO_PATTERNS.find(([, pattern]) => pattern.test(hex));
  if (wide) return { encoding: wide[0], markLength: 0 };
  // Only XML and HTML have a choice. The other formats are UTF-8 whatever a web server adds to their type.
  const start = head.toString('latin1', 0, DECLARATION_BYTES);
  if (!MARKUP.test(start)) return { encoding: 'utf-8', markLength: 0 };
  const isHtml = /<html|<!doctype html/i.test(start);
  const inText = XML_DECLARATION.exec(start)?.[1] ?? (isHtml ? HTML_DECLARATION.exec(start)?.[1] : undefined);
  const label = ((isHtml ? (charset ?? inText) : (inText ?? charset)) ?? 'utf-8').toLowerCase();
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  if (/^(?:utf-?(?:8|16|32)|(?:us-)?ascii)/.test(label)) return { encoding: 'utf-8', markLength: 0 };
  return { encoding: isHtml && LATIN_1.test(label) ? 'windows-1252' : label, markLength: 0 };
}

/** Decodes the next chunk, or with none the end. What is not text comes out as a lone surrogate. */
type Decode = (chunk?: Uint8Array) => string;

const NOT_TEXT = '\udc00';
const LONE_SURROGATE = /\p{Surrogate}/u;

function wideDecoder(width: 2 | 4, bigEndian: boolean): Decode {
  let rest = Buffer.alloc(0);
  return (chunk) => {
    if (!chunk) return rest.length > 0 ? NOT_TEXT : '';
    const bytes = Buffer.concat([rest, chunk]);
    let end = bytes.length - (bytes.length % width);
    if (width === 2 && end > 0 && (bytes[end - (bigEndian ? 2 : 1)] & 0xfc) === 0xd8) end -= 2;
    rest = bytes.subarray(end);
    const units = bytes.subarray(0, end);
    if (width === 2) return (bigEndian ? units.swap16() : units).toString('utf16le');
    let text = '';
    for (let i = 0; i < end; i += 4) {
      const code = bigEndian ? units.readUInt32BE(i) : units.readUInt32LE(i);
      text += code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? NOT_TEXT : String.fromCodePoint(code);
    }
    return text;
  };
}

function decoderFor(encoding: string, file: string): Decode {
  const wide = /^utf-(16|32)([lb])e$/.exec(encoding);
  if (wide) return wideDecoder(wide[1] === '16' ? 2 : 4, wide[2] === 'b');
  if (LATIN_1.test(encoding)) return (chunk) => Buffer.from(chunk ?? []).toString('latin1');
  try {
    const decoder = new TextDecoder(encoding);
    return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined }).replaceAll('\ufffd', NOT_TEXT);
  } catch (cause) {
    throw errorAt(
      'ENCODING',
      `The encoding "${excerpt(encoding)}" is not known. Save the file as UTF-8.`,
      { file },
      cause,
    );
  }
}

async function* transcode(bytes: AsyncIterable<Uint8Array>, encoding: string, file: string): AsyncGenerator<Buffer> {
  const decode = decoderFor(encoding, file);
  const lines = new LineCounter();
  function encode(text: string): Buffer {
    const valid = text.isWellFormed();
    lines.add(valid ? text : text.slice(0, text.search(LONE_SURROGATE)));
    if (valid) return Buffer.from(text);
    throw errorAt('ENCODING', `The text is not valid ${encoding.toUpperCase()}.`, { file, line: lines.line });
  }
  for await (const chunk of bytes) yield encode(decode(chunk));
  yield encode(decode());
}

/**
 * The same text as UTF-8 without a byte-order mark. Bytes that already are UTF-8 pass unchecked, and then `skipped`
 * tells how long their mark was.
 */
export async function toUtf8(
  source: AsyncIterable<Uint8Array>,
  file: string,
  charset?: string,
): Promise<{ bytes: AsyncIterable<Uint8Array>; skipped?: number }> {
  const { head, bytes } = await peek(source, DECLARATION_BYTES);
  const { encoding, markLength } = detect(head, charset);
  const unmarked = markLength > 0 ? skipBytes(bytes, markLength) : bytes;
  return encoding === 'utf-8'
    ? { bytes: unmarked, skipped: markLength }
    : { bytes: transcode(unmarked, encoding, file) };
}
