// n3's lexer and parser by themselves. Its main module would also load a store, a reasoner and a copy of node:stream.

declare module 'n3/lib/N3Lexer.js' {
  const exported: { default: new (options: { n3: boolean }) => unknown };
  export default exported;
}

declare module 'n3/lib/N3Parser.js' {
  const exported: { default: new (settings: object) => unknown };
  export default exported;
}
