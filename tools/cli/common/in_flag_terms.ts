/** Rewrites advice that names options of the library, such as `format "raw"`, to name flags. */
export function inFlagTerms(message: string): string {
  return message
    .replace(/\b(with|and) (format|trailing) "(gzip|zlib|raw|ignore)"/g, "$1 --$2 $3")
    .replace('set "concatenated"', "add --concatenated");
}
