// The prefixes that need no declaration: those of @zazuko/prefixes, and the two common names for Dublin Core it lacks.
import packaged from '@zazuko/prefixes/prefixes';

/** Where two have the same namespace, the more usual comes first. */
export const WELL_KNOWN = { dc: packaged.dc11, ...packaged, dct: packaged.dcterms } as const;
