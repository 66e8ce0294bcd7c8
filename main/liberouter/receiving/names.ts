/** Text from the wire, made fit for both databases and for a screen. */
export function storable(text: string, longest = 300): string {
  return text
    .slice(0, longest)
    .toWellFormed()
    .replace(/\p{Cc}/gu, '\uFFFD');
}
