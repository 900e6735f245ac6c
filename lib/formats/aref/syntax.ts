// The forms of the strings in aREF (https://gbv.github.io/aREF/aREF.html).
import { NAME_PART, NAME_START } from '../names.js';

const PREFIX = '[a-z][a-z0-9]*';
const LOCAL = `[${NAME_START}_][${NAME_PART}]*`;
const TAG = '[A-Za-z]{2,8}(?:-[A-Za-z0-9]{1,8})*';

export const prefixName = new RegExp(`^${PREFIX}$`);
export const localPart = new RegExp(`^${LOCAL}$`, 'u');
/** Captures the prefix and the local name. */
export const qName = new RegExp(`^(${PREFIX})_(${LOCAL})$`, 'u');
/** Captures the label. */
export const blankNode = /^_:([A-Za-z0-9]+)$/;
export const iriLike = /^[a-z][a-z0-9+.-]*:/;
/** Captures the IRI. */
export const explicitIri = /^<([A-Za-z][A-Za-z0-9+.-]*:[^<>]*)>$/;
export const languageTag = new RegExp(`^${TAG}$`);
/** Captures the text and the tag. */
export const languageString = new RegExp(`^(.*)@(${TAG})$`, 's');
/** Captures the text and the datatype, which is a qName or an IRI in angle brackets. */
export const datatypeString = new RegExp(`^(.*)\\^(${PREFIX}_${LOCAL}|<[A-Za-z][A-Za-z0-9+.-]*:[^<>^]*>)$`, 'su');
/** Early versions of aREF had a colon in a datatype's qName. Captures the text, the prefix and the local name. */
export const earlyDatatypeString = new RegExp(`^(.*)\\^(${PREFIX}):(${LOCAL})$`, 'su');
