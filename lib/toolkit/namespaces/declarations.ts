// The five ways to write down that a prefix stands for a namespace.

export const DECLARATIONS = {
  turtle: (prefix: string, namespace: string) => `@prefix ${prefix}: <${namespace}> .`,
  sparql: (prefix: string, namespace: string) => `PREFIX ${prefix}: <${namespace}>`,
  // Of the characters that an attribute must escape, an IRI can hold only this one.
  xmlns: (prefix: string, namespace: string) =>
    `xmlns${prefix && ':'}${prefix}="${namespace.replaceAll('&', '&amp;')}"`,
  txt: (prefix: string, namespace: string) => `${prefix}\t${namespace}`,
  beacon: (_prefix: string, namespace: string) => `#PREFIX: ${namespace}`,
};

export type DeclarationFormat = keyof typeof DECLARATIONS;

export const DECLARATION_FORMATS = Object.keys(DECLARATIONS) as DeclarationFormat[];

/** Takes any case, and `ttl` and `n3` for Turtle. */
export function declarationFormat(name: string): DeclarationFormat | undefined {
  const bare = name.toLowerCase().replace(/^(?:ttl|n3)$/, 'turtle');
  return DECLARATION_FORMATS.find((format) => format === bare);
}
