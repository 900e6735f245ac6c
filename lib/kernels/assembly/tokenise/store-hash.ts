// The hash by which the store's dictionary finds a term, exactly as term-hash.ts gives it.

function scramble(word: u32): u32 {
  return rotl<u32>(word * 0xcc9e2d51, 15) * 0x1b873593;
}

export function storeHash(kind: u32, at: usize, length: u32): u32 {
  let hash = kind;
  for (const end = at + (length & ~3); at < end; at += 4) {
    hash = rotl<u32>(hash ^ scramble(load<u32>(at)), 13) * 5 + 0xe6546b64;
  }
  hash ^= scramble(load<u32>(at) & ((1 << ((length & 3) * 8)) - 1)) ^ length;
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}
