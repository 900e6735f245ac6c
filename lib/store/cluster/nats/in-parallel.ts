// Keeps a bounded number of requests under way, so that a large batch does not time out in its own queue.

const WIDTH = 48;

/** After a failure it starts no more, and throws once those under way have ended. */
export async function inParallel<Item>(items: Iterable<Item>, work: (item: Item) => Promise<unknown>): Promise<void> {
  const list = [...items];
  const failures: unknown[] = [];
  let next = 0;
  async function lane(): Promise<void> {
    while (next < list.length && failures.length === 0) await work(list[next++]).catch((error) => failures.push(error));
  }
  await Promise.all(Array.from({ length: Math.min(WIDTH, list.length) }, lane));
  if (failures.length > 0) throw failures[0];
}
