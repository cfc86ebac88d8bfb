// The lines of a bitext, and of the files of links that go with it.

/**
 * Each file's lines, without the blank ones at its end. Throws unless the others can go with the first.
 * @param {({ name: string, text: string } | undefined)[]} files The bitext first.
 */
export function matchLines(files) {
  const all = files.map((file) => file?.text.split(/\r\n?|\n/));
  const filled = all.map((lines) => lines?.slice(0, lines.findLastIndex((line) => line.trim()) + 1));
  const pairs = filled[0]?.length ?? 0;
  if (pairs === 0) throw new Error(`${files[0]?.name} is empty. Choose a file with a sentence pair on each line`);
  for (const [at, lines] of filled.entries()) {
    // A last pair without links leaves an empty line, which an editor may have trimmed.
    if (lines && (lines.length > pairs || (all[at]?.length ?? 0) < pairs - 1)) {
      throw new Error(
        `${files[at]?.name} has ${lines.length} lines, but the bitext has ${pairs}. They must match line by line`,
      );
    }
  }
  return filled;
}

/**
 * @param {string} line
 * @returns {[string, string]}
 */
export function sidesOf(line) {
  const [source = "", target = ""] = line.split(line.includes("|||") ? "|||" : "\t");
  return [source.trim(), target.trim()];
}
