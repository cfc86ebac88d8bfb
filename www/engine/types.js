// The shapes of the package's options and results. Offsets count UTF-16 code units, as JavaScript's strings do.

/** @typedef {"unavailable" | "downloadable" | "downloading" | "available"} Availability */
/** @typedef {"hybrid" | "phrase" | "example"} Engine */
/** @typedef {"tmx" | "tsv" | "csv"} FileFormat */
/** @typedef {"source" | "target"} Side */

/** @typedef {"MA" | "MG" | "RA" | "RG"} Pattern Monotone or reverse, adjacent or with a gap. */

/**
 * @typedef {"phrase" | "template" | "example" | "neural" | "memory" | "glossary" | "chosen" | "dictionary"
 *   | "transliteration" | "number" | "protected" | "unknown"} Origin Where a piece of a translation came from.
 */

/** @typedef {{ start: number, end: number }} Span From `start` up to, but without, `end`. */
/** @typedef {{ source: string, target: string }} TextPair */
/** @typedef {{ source: number, target: number }} Link A source and a target word, by position. */
/** @typedef {{ form: string, span: Span }} Word The spelling that the models see, and its place in its sentence. */
/** @typedef {{ sourceLanguage: string, targetLanguage: string }} LanguagePair */

/**
 * @typedef {object} ModelOptions
 * @property {string | URL} [modelUrl] The folder that holds `manifest.json`. By default, the package's own.
 * @property {Iterable<File>} [modelFiles] The files of a model folder, in place of `modelUrl`.
 * @property {boolean} [cache] Whether to keep downloads in the browser's Cache Storage. By default, yes.
 */

/**
 * @typedef {object} CreateExtras
 * @property {(monitor: EventTarget) => void} [monitor] Given the target of `downloadprogress` events.
 * @property {AbortSignal} [signal] Stops the creation, or destroys the translator.
 * @property {TextPair[]} [glossary] Terms that are always obeyed. An empty target means "do not translate".
 * @property {TextPair[]} [memory] Sentences with their right translations.
 * @property {boolean} [progressive] Resolve as soon as a first translation can be made. See `loadRest`.
 */

/** @typedef {LanguagePair & ModelOptions & CreateExtras} CreateOptions */

/**
 * @typedef {object} TranslateOptions
 * @property {AbortSignal} [signal]
 * @property {Engine} [engine] By default, the best that is loaded.
 * @property {number} [nbest] How many distinct renderings to give for each sentence. By default, one.
 * @property {Record<string, number>} [weights] Feature weights that replace the tuned ones, by name.
 */

/** @typedef {{ source: Span, text: string }} Choice A translation forced on a run of source words, by position. */

/**
 * @typedef {object} Layout How a text is cut into sentences.
 * @property {{ span: Span, before: string }[]} sentences Each with what stands before it in the translation.
 * @property {string} after What follows the last sentence.
 */

/** @typedef {{ text: string, sentences: SentenceTranslation[] }} Translation */

/**
 * @typedef {object} SentenceTranslation
 * @property {Span} sourceSpan Where the sentence is in the source text.
 * @property {Span} targetSpan Where its best rendering is in the translated text.
 * @property {Word[]} sourceWords
 * @property {Engine} engine
 * @property {number | null} confidence The estimated chance that the best rendering is good.
 * @property {[Rendering, ...Rendering[]]} renderings Distinct, and best first.
 */

/**
 * @typedef {object} Rendering One way to say a sentence.
 * @property {string} text
 * @property {Word[]} words
 * @property {Link[]} links
 * @property {(Block & { origin: Origin })[]} phrases In target order.
 * @property {{ name: string, value: number, weight: number }[]} features
 * @property {number} score The weighted sum of the features.
 * @property {Origin} origin
 * @property {(Example & { sourceWords: number[], targetWords: number[] })[]} examples What it was built from.
 */

/**
 * @typedef {object} Block A run of source words and the run of target words that it matches, by position.
 * @property {Span} source
 * @property {Span} target
 * @property {Pattern} pattern How it lies relative to the block before it in the target.
 * @property {number | null} patternProbability
 */

/** @typedef {TextPair & { id: number | null, score: number }} Example `id` is Tatoeba's, or null for the user's own. */

/**
 * @typedef {object} TreeNode A content word with its function words.
 * @property {string} text
 * @property {boolean} isEstimated Whether it is a pronoun that the sentence leaves out.
 * @property {number | null} parent
 */

/**
 * @typedef {object} PairAnalysis How the two sides of a sentence pair match.
 * @property {Word[]} sourceWords
 * @property {Word[]} targetWords
 * @property {Link[]} statistical The links of the statistical aligner.
 * @property {Link[]} links Those links after their repair by dictionary and rules, where the pair has any.
 * @property {{ score: number, blocks: Block[] }[]} phrasings The best phrase alignments, with natural-log scores.
 * @property {{ source: TreeNode[], target: TreeNode[], matches: TreeMatch[] } | null} trees
 */

/** @typedef {{ source: number[], target: number[], kind: MatchKind }} TreeMatch Nodes that translate each other. */
/** @typedef {"dictionary" | "transliteration" | "number" | "statistical" | "structure"} MatchKind */

/**
 * @typedef {object} DictionaryEntry
 * @property {string} headword
 * @property {string} reading
 * @property {{ class: string, glosses: string[] }[]} senses
 */

/** @typedef {{ span: Span, kana: string, romaji: string }} Reading */

/**
 * @typedef {object} PairFile
 * @property {TextPair[]} pairs
 * @property {{ line: number, reason: string }[]} skipped
 * @property {string[]} notices What had to be guessed, such as the encoding or the order of the columns.
 */

export {};
