// The parts of the jsonld package that expansion needs. Its main module would also load and install an HTTP client.

declare module 'jsonld/lib/ContextResolver.js' {
  export default class ContextResolver {
    constructor(options: { sharedCache: Map<string, unknown> });
    resolve(request: unknown): Promise<unknown>;
  }
}

declare module 'jsonld/lib/context.js' {
  const api: { getInitialContext(options: { processingMode: string }): unknown };
  export default api;
}

declare module 'jsonld/lib/expand.js' {
  export interface ExpansionEvent {
    code: string;
    details: { property?: string; expandedProperty?: string | null };
  }

  const api: {
    expand(request: {
      activeCtx: unknown;
      element: unknown;
      options: {
        base: string | null;
        processingMode: string;
        contextResolver: unknown;
        documentLoader(url: string): Promise<{ documentUrl: string; document: unknown }>;
        eventHandler: ((call: { event: ExpansionEvent }) => void)[];
      };
    }): Promise<unknown>;
  };
  export default api;
}
