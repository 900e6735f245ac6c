// Text as it stands in HTML.

/** A carriage return is escaped too, since a parser of HTML would turn it into a line feed. */
export function escapeHtml(value: unknown): string {
  return String(value ?? '').replace(/[&<>"'\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
