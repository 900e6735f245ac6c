// Tasks that end the writer's thread, as running out of memory would.

export function endNow() {
  process.exit();
}

export function endInCommit(tx) {
  tx.finish = () => process.exit();
}
