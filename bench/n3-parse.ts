// A process that parses a Turtle file with n3, keeps nothing, and prints how many triples there were.
import { createReadStream } from 'node:fs';
import { Parser } from 'n3';

let count = 0;
new Parser({ format: 'Turtle' }).parse(createReadStream(process.argv[2]), (error, quad) => {
  if (error) throw error;
  if (quad) count++;
  else console.log(count);
});
