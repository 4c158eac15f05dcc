import editDistance from 'damerau-levenshtein';

/** ` Did you mean "…"?` for the nearest known name, or nothing when none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  let best = '';
  let bestDistance = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    // Swapping two neighbours is one edit.
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase()).steps;
    if (distance < bestDistance && distance < Math.max(name.length, candidate.length)) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best === '' ? '' : ` Did you mean "${best}"?`;
}
