// Finds the rows of a list by the words of their names.

const texts = new WeakMap();
const plain = (text) => text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();

/** Returns a test of whether a row has each word, whatever its case or accents. */
export function matcher(query) {
  const words = plain(query).split(/\s+/);
  return (row) => {
    if (!texts.has(row)) texts.set(row, plain(row.querySelector(".names").textContent));
    return words.every((word) => texts.get(row).includes(word));
  };
}
