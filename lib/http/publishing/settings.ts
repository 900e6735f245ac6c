// The settings of the published site, which the server's own schema includes. docs/publishing.md explains each.
import { z } from 'zod';
import { PREFIX } from '../../formats/names.js';
import { isLanguageTag } from '../../rdf/valid-terms.js';
import { RDFS } from '../../rdf/vocabulary.js';
import { A_SECTION, absoluteIri, flag, formatName, path } from '../setting-types.js';
import { parseExpiry } from './expires.js';

const SEE_ALSO = `${RDFS}seeAlso`;

const A_TITLE = 'must be as in "titles": [["Planets", "en"]]';

const iris = z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(absoluteIri)).default([]);
const namespaces = z.record(z.string().regex(PREFIX, 'must be a prefix such as ex, without its colon'), absoluteIri);

const addVoid = z.strictObject({
  file: path,
  syntax: formatName.optional(),
});

const voidSection = z.strictObject(
  {
    pagetitle: z.string().optional(),
    titles: z
      .array(
        z.tuple(
          [z.string(), z.string().refine(isLanguageTag, 'must be a language tag, such as en').optional()],
          A_TITLE,
        ),
        A_TITLE,
      )
      .default([]),
    licenses: iris,
    endpoints: iris,
    vocabularies: iris,
    urispace: z.string().optional(),
    level: z.int().min(0).default(3),
    add_void: addVoid.optional(),
  },
  A_SECTION,
);

const fragmentsSection = z.strictObject(
  {
    fragments_path: z
      .string()
      .regex(/^(?:\/\w[\w.~-]*)+$/, 'must be a path, such as /fragments')
      .refine((text) => !/^\/(?:sparql|store|describe)(?:\/|$)/i.test(text), 'is a path that the server uses itself')
      .default('/fragments'),
    allow_dump_dataset: flag.default(true),
  },
  A_SECTION,
);

const filesSection = z.strictObject({
  base_dir: path,
  base_uri: absoluteIri.optional(),
  file_types: z.array(z.string()).default(['rdfxml', 'nt', 'ttl']),
  include_index: flag.default(false),
  index_property: z
    .preprocess((value) => (value === 'rdfs:seeAlso' ? SEE_ALSO : value || null), absoluteIri.nullable())
    .default(SEE_ALSO),
  path_map: z
    .record(z.string(), z.string(), 'cannot be code: map the starts of paths to folders, as in { "id/": "people/" }')
    .default({}),
  namespaces: namespaces.optional(),
});

export const publishingShape = {
  namespaces: namespaces.optional(),
  /** The spelling in the manual of RDF::LinkedData. */
  namespace: namespaces.optional(),
  layout: z.enum(['suffix', 'dbpedia']).default('suffix'),
  follow_homepage: flag.default(true),
  hypermedia: flag.default(true),
  expires: z.string().refine(parseExpiry, 'must be like "A86400" or "access plus 1 day"').optional(),
  void: voidSection.optional(),
  add_void: addVoid.optional(),
  fragments: fragmentsSection.optional(),
  files: filesSection.optional(),
  pages: z.strictObject({ views: path.optional() }).optional(),
};

/** The editor's part of the `endpoint` section. */
export const editorShape = {
  html: z.strictObject({ resource_links: flag.default(true) }).optional(),
  examples: path.optional(),
};

export type FilesSettings = z.infer<typeof filesSection>;

export type PublishingSettings = z.infer<z.ZodObject<typeof publishingShape>> & {
  base_uri?: string;
  endpoint?: z.infer<z.ZodObject<typeof editorShape>>;
};
