/** Text as it may stand in an XML element or attribute. */
export function escapeXml(text: string): string {
  // XML 1.0 cannot hold most control characters, even escaped.
  return text
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
