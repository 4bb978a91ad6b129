// Errors tell users which flag to pass, so the page takes flags too. The job's schema says where each goes.

const LONGEST_RANGE = 100_000;

/**
 * The part of a job file that a line of flags stands for.
 * @param {string} line
 * @param {Schema} schema
 * @returns {JobFile}
 */
export function parseOptions(line, schema) {
  const known = flagsOf(schema, []);
  /** @type {JobFile} */
  const job = {};
  for (const [flag, ...words] of groups(line)) {
    const option = known.find((candidate) => candidate.schema["x-flag"] === flag);
    if (!flag.startsWith("--")) throw new Error("Options begin with two hyphens, as in --drop 3,7.");
    if (!option) throw new Error(`${flag} is not an option of an analysis.`);
    const [first, second] = option.path;
    if (second) job[first] ??= {};
    const section = second ? /** @type {JobFile} */ (job[first]) : job;
    const [key, value] = [second ?? first, valueFor(flag, words, option.schema)];
    const earlier = section[key];
    section[key] = Array.isArray(earlier) ? earlier.concat(value) : value;
  }
  return job;
}

/**
 * @param {Schema} schema
 * @param {string[]} path
 * @returns {{path: string[], schema: Schema}[]}
 */
function flagsOf(schema, path) {
  if (!schema.properties) return [{ path, schema }];
  return Object.entries(schema.properties).flatMap(([key, inner]) => flagsOf(inner, [...path, key]));
}

/**
 * Each flag with the words that follow it. Quotes hold a word together.
 * @param {string} line
 */
function groups(line) {
  /** @type {string[][]} */
  const found = [];
  for (const [, flag, double, single, bare] of line.matchAll(/(--[\w-]+)=?|"([^"]*)"|'([^']*)'|(\S+)/g)) {
    const word = flag ?? double ?? single ?? bare;
    if (flag || found.length === 0) found.push([word]);
    else found[found.length - 1].push(word);
  }
  return found;
}

/**
 * @param {string} flag
 * @param {string[]} words
 * @param {Schema} schema
 */
function valueFor(flag, words, schema) {
  if (schema.type === "boolean") {
    if (words.length > 0) throw new Error(`${flag} takes no value.`);
    return true;
  }
  if (words.length === 0) throw new Error(`${flag} needs a value.`);
  if (schema.type === "array") {
    const split = words.flatMap((word) => word.split(",")).filter((word) => word !== "");
    if (schema.items?.type === "integer") return split.flatMap((word) => range(flag, word));
    return schema["x-splits"] ? split : words;
  }
  if (words.length > 1) throw new Error(`${flag} takes one value. Put it in quotes if it has spaces.`);
  return schema.type === "string" ? words[0] : number(flag, words[0]);
}

/**
 * @param {string} flag
 * @param {string} word
 */
function range(flag, word) {
  const [, first, last] = (/^(\d+)[-:](\d+)$/.exec(word) ?? []).map(Number);
  if (!(first <= last && last - first < LONGEST_RANGE)) return [number(flag, word)];
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}

/**
 * @param {string} flag
 * @param {string} word
 */
function number(flag, word) {
  if (word.trim() === "" || !Number.isFinite(Number(word))) throw new Error(`${flag} takes a number, not "${word}".`);
  return Number(word);
}
